package org.apache.spark.tsrdd

import org.apache.spark.scheduler._
import org.apache.spark.storage.RDDBlockId

/** Passes on what only Spark knows: which executors there are, and which blocks they hold. */
final class Watcher extends SparkListener {
  override def onExecutorAdded(event: SparkListenerExecutorAdded): Unit = {
    val info = event.executorInfo
    Bridge.tell(Message.of("executorAdded", event.executorId, info.executorHost, info.totalCores)())
  }

  override def onExecutorRemoved(event: SparkListenerExecutorRemoved): Unit =
    Bridge.tell(Message.of("executorRemoved", event.executorId)(Message.bytes(String.valueOf(event.reason))))

  override def onBlockUpdated(event: SparkListenerBlockUpdated): Unit = {
    val info = event.blockUpdatedInfo
    for (RDDBlockId(rdd, partition) <- info.blockId.asRDDId) {
      val level = info.storageLevel
      val (place, bytes) =
        if (!level.isValid) ("gone", 0L) else if (level.useMemory) ("memory", info.memSize) else ("disk", info.diskSize)
      Bridge.tell(Message.of("block", rdd, partition, info.blockManagerId.executorId, place, bytes)())
    }
  }

  override def onApplicationEnd(event: SparkListenerApplicationEnd): Unit =
    Bridge.tell(Message.of("applicationEnded")())
}
