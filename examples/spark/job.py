"""Parses logs on a Spark cluster, with the statistician command on each executor.

    spark-submit job.py COMMAND RULES LOGS OUTPUT

The command must be built for the executors' system, and they need pyarrow and pandas.
"""

import codecs
import os
import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark import SparkFiles, TaskContext
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_schema

# Spark has no unsigned integers, and no time of day.
SPARK_TYPES = {
    pa.uint8(): pa.int16(),
    pa.uint16(): pa.int32(),
    pa.uint32(): pa.int64(),
    pa.uint64(): pa.decimal128(20, 0),
    pa.time64("us"): pa.string(),
}


# As the command does, reads the bytes that are not UTF-8 as Windows-1252.
def as_legacy(error: UnicodeDecodeError) -> tuple[str, int]:
    byte = error.object[error.start]
    return bytes([byte]).decode("cp1252", "ignore") or chr(byte), error.start + 1


def decoded(line: bytes) -> str:
    codecs.register_error("legacy", as_legacy)
    return line.decode("utf-8", "legacy")


def records_of(command: str, rules: str, options: list[str], lines: list[bytes]) -> pa.Table:
    """Runs the command. A first line with only a byte-order mark keeps it from guessing at the input."""
    text = codecs.BOM_UTF8 + b"".join(b"\n" + line for line in lines)
    arguments = [command, "parse", rules, "--format", "parquet", "--threads", "1"]
    run = subprocess.run(arguments + options, input=text, capture_output=True, check=False)
    if run.returncode != 0:
        raise RuntimeError(decoded(run.stderr))
    return pq.read_table(pa.BufferReader(run.stdout))


def parse(lines: DataFrame, command: str, rules: str, *options: str) -> DataFrame:
    """Gives a row for each line that is not blank, from a DataFrame of `spark.read.text`.

    A matched line has `_kind` and its fields; any other has its text in `_unmatched`. `_line`
    counts from 1 within `_partition`. `options`, such as `--as-of`, go to the command.
    """
    for path in (command, rules):
        lines.sparkSession.sparkContext.addFile(path)
    # With no input, the command gives just the schema of the rule book.
    own = [field for field in records_of(command, rules, list(options), []).schema if field.name != "_line"]
    schema = pa.schema(
        [("_partition", pa.int32()), ("_line", pa.int64())]
        + [(field.name, SPARK_TYPES.get(field.type, field.type)) for field in own]
        + [("_unmatched", pa.string())]
    )

    def in_schema(columns: dict, rows: int) -> list[pa.RecordBatch]:
        columns["_partition"] = pa.repeat(TaskContext.get().partitionId(), rows)
        arrays = [columns.get(field.name, pa.nulls(rows)).cast(field.type) for field in schema]
        return pa.table(arrays, schema=schema).to_batches()

    def parse_partition(batches):
        shipped = [SparkFiles.get(os.path.basename(path)) for path in (command, rules)]
        lines_before = 0
        for batch in batches:
            texts = dict(enumerate(batch["value"].to_pylist(), lines_before + 1))
            records = records_of(*shipped, list(options), list(texts.values()))
            matched = [lines_before + number - 1 for number in records["_line"].to_pylist()]
            yield from in_schema({field.name: records[field.name] for field in own} | {"_line": pa.array(matched)}, len(matched))

            left = sorted(number for number in texts.keys() - set(matched) if texts[number].strip(b" \t"))
            yield from in_schema({"_line": pa.array(left), "_unmatched": pa.array([decoded(texts[number]) for number in left])}, len(left))
            lines_before += len(texts)

    # Spark's strings are the file's own bytes, which Python could not take as text.
    return lines.select(lines["value"].cast("binary")).mapInArrow(parse_partition, from_arrow_schema(schema, prefer_timestamp_ntz=True))


def split(parsed: DataFrame) -> tuple[DataFrame, DataFrame]:
    """The typed records, and the unmatched lines."""
    records = parsed.where("_kind is not null").drop("_unmatched")
    return records, parsed.where("_kind is null").select("_partition", "_line", "_unmatched")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    command, rules, logs, output = sys.argv[1:]
    spark = SparkSession.builder.appName("statistician").getOrCreate()
    records, unmatched = split(parse(spark.read.text(logs), os.path.abspath(command), rules).cache())
    records.write.parquet(f"{output}/records")
    unmatched.write.parquet(f"{output}/unmatched")
