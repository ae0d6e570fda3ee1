/** Hadoop's input and output formats, as plain data. HadoopFormats.scala takes them as they are. */

export type HadoopConf = Record<string, string>;

/** All that describes an output is in its `conf`. */
export interface HadoopOutput {
  /** Whether the format is of `org.apache.hadoop.mapreduce`, and not of `org.apache.hadoop.mapred`. */
  isNewApi: boolean;
  conf: HadoopConf;
  keyConverter?: string;
  valueConverter?: string;
}

export interface HadoopInput extends HadoopOutput {
  formatClass: string;
  keyClass: string;
  valueClass: string;
  minPartitions: number;
}
