package org.apache.spark.tsrdd

import java.io.{ByteArrayOutputStream, DataOutputStream}
import java.nio.ByteBuffer
import java.nio.charset.StandardCharsets.UTF_8
import java.util.{ArrayList, LinkedHashMap, List => JavaList, Map => JavaMap}

import scala.jdk.CollectionConverters._

import org.apache.hadoop.io._

/** The only rows that the JVM looks into: those of Hadoop's formats. src/io/formats/jvm-values.ts has the encoding. */
object Writables {
  private val BatchBytes = 64 * 1024

  /** A reader uses its Writables again, so each pair is encoded before the next is asked for. */
  def encode(pairs: Iterator[(Any, Any)]): Iterator[Array[Byte]] = Iterator.continually {
    val bytes = new ByteArrayOutputStream
    val out = new DataOutputStream(bytes)
    while (bytes.size < BatchBytes && pairs.hasNext) pairs.next().productIterator.foreach(write(out, _))
    bytes.toByteArray
  }.takeWhile(_.nonEmpty)

  def decode(batch: Array[Byte]): Iterator[(Any, Any)] = {
    val in = ByteBuffer.wrap(batch)
    Iterator.continually(in).takeWhile(_.hasRemaining).map(_ => (read(in), read(in)))
  }

  /** A decoded value as the Writable that is wanted, or if none is, as the one that suits it. */
  def wrap(value: Any, wanted: Option[Class[_]]): Writable = {
    def is(kind: Class[_]): Boolean = wanted.forall(_.isAssignableFrom(kind))
    value match {
      case null if is(classOf[NullWritable]) => NullWritable.get
      case text: String if is(classOf[Text]) => new Text(text)
      case flag: Boolean if is(classOf[BooleanWritable]) => new BooleanWritable(flag)
      case bytes: Array[Byte] if is(classOf[BytesWritable]) => new BytesWritable(bytes)
      case n: Int if is(classOf[IntWritable]) => new IntWritable(n)
      case n: Int if is(classOf[VIntWritable]) => new VIntWritable(n)
      case n: Int if n.isValidShort && is(classOf[ShortWritable]) => new ShortWritable(n.toShort)
      case n: Int if n.isValidByte && is(classOf[ByteWritable]) => new ByteWritable(n.toByte)
      case n @ (_: Int | _: Long) if is(classOf[LongWritable]) => new LongWritable(n.asInstanceOf[Number].longValue)
      case n @ (_: Int | _: Long) if is(classOf[VLongWritable]) => new VLongWritable(n.asInstanceOf[Number].longValue)
      case n: Number if is(classOf[DoubleWritable]) => new DoubleWritable(n.doubleValue)
      case n: Number if is(classOf[FloatWritable]) => new FloatWritable(n.floatValue)
      case map: JavaMap[_, _] if is(classOf[MapWritable]) =>
        val all = new MapWritable
        map.forEach((key, item) => all.put(wrap(key, None), wrap(item, None)))
        all
      // Only a subclass knows the class of its items.
      case list: JavaList[_] if wanted.exists(_.getSuperclass == classOf[ArrayWritable]) =>
        val all = wanted.get.getConstructor().newInstance().asInstanceOf[ArrayWritable]
        all.set(list.asScala.map(wrap(_, Some(all.getValueClass))).toArray)
        all
      case _ =>
        val (shown, target) = (String.valueOf(value).take(100), wanted.fold("a Writable")(_.getName))
        sys.error(s"$shown cannot be written as $target. Name another class, or a converter")
    }
  }

  private def write(out: DataOutputStream, value: Any): Unit = {
    def tag(letter: Char): DataOutputStream = { out.writeByte(letter); out }
    def sized(letter: Char, bytes: Array[Byte], length: Int): Unit = {
      tag(letter).writeInt(length)
      out.write(bytes, 0, length)
    }
    value match {
      case text: Text => sized('s', text.getBytes, text.getLength)
      case n: LongWritable => tag('l').writeLong(n.get)
      case n: IntWritable => tag('i').writeInt(n.get)
      case n: DoubleWritable => tag('d').writeDouble(n.get)
      case n: FloatWritable => tag('d').writeDouble(n.get.toDouble)
      case n: VLongWritable => tag('l').writeLong(n.get)
      case n: VIntWritable => tag('i').writeInt(n.get)
      case n: ShortWritable => tag('i').writeInt(n.get.toInt)
      case n: ByteWritable => tag('i').writeInt(n.get.toInt)
      case flag: BooleanWritable => write(out, flag.get)
      case bytes: BytesWritable => sized('b', bytes.getBytes, bytes.getLength)
      case all: ArrayWritable => write(out, all.get)
      case all: ArrayPrimitiveWritable => write(out, all.get)
      case null | None | _: NullWritable => tag('n')
      case Some(item) => write(out, item)
      case flag: Boolean => tag(if (flag) 't' else 'f')
      case _: CharSequence | _: Char => write(out, new Text(value.toString))
      case n @ (_: Int | _: Short | _: Byte) => tag('i').writeInt(n.asInstanceOf[Number].intValue)
      case n: Long => tag('l').writeLong(n)
      case n @ (_: Double | _: Float) => tag('d').writeDouble(n.asInstanceOf[Number].doubleValue)
      case bytes: Array[Byte] => sized('b', bytes, bytes.length)
      case buffer: ByteBuffer =>
        val bytes = new Array[Byte](buffer.remaining)
        buffer.duplicate.get(bytes)
        write(out, bytes)
      case map: JavaMap[_, _] => write(out, map.asScala)
      case map: collection.Map[_, _] =>
        tag('m').writeInt(map.size)
        map.foreach(_.productIterator.foreach(write(out, _)))
      case all: java.util.Collection[_] => write(out, all.asScala)
      case all: Array[_] => write(out, all.toSeq)
      case all: Iterable[_] => tag('a').writeInt(all.size); all.foreach(write(out, _))
      case tuple: Product if tuple.productPrefix.startsWith("Tuple") => write(out, tuple.productIterator.toSeq)
      case _ =>
        val name = value.getClass.getName
        sys.error(s"a $name cannot be given to Node. Name a keyConverter or a valueConverter for it")
    }
  }

  private def read(in: ByteBuffer): Any = {
    def bytes(): Array[Byte] = { val all = new Array[Byte](in.getInt); in.get(all); all }
    (in.get.toChar: @unchecked) match {
      case 'n' => null
      case 't' => true
      case 'f' => false
      case 'i' => in.getInt
      case 'l' => in.getLong
      case 'd' => in.getDouble
      case 's' => new String(bytes(), UTF_8)
      case 'b' => bytes()
      case 'a' => new ArrayList(Seq.fill(in.getInt)(read(in)).asJava)
      case 'm' =>
        val map = new LinkedHashMap[Any, Any]
        for (_ <- 0 until in.getInt) map.put(read(in), read(in))
        map
    }
  }
}
