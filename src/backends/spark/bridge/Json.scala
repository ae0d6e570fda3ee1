package org.apache.spark.tsrdd

import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import com.fasterxml.jackson.module.scala.DefaultScalaModule

/** For the few things that the driver describes to the JVM. */
object Json {
  private val mapper = new ObjectMapper().registerModule(DefaultScalaModule)

  def read(bytes: Array[Byte]): JsonNode = mapper.readTree(bytes)

  def write(value: Any): Array[Byte] = mapper.writeValueAsBytes(value)

  implicit final class Fields(private val node: JsonNode) extends AnyVal {
    def items: Seq[JsonNode] = node.elements.asScala.toVector
    def all(name: String): Seq[JsonNode] = node.path(name).items
    def maybe(name: String): Option[JsonNode] = Option(node.get(name)).filterNot(_.isNull)
    def int(name: String): Int = node.get(name).asInt
    def text(name: String): String = node.get(name).asText
    def entries(name: String): Seq[(String, String)] =
      node.path(name).fieldNames.asScala.map(key => key -> node.get(name).get(key).asText).toVector
  }
}
