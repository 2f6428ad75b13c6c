"""Parses logs on a Spark cluster, with the statistician command on each executor.

    spark-submit job.py COMMAND RULES LOGS OUTPUT [OPTION]...

The command must be built for the executors' system, and they need Python 3.11, pyarrow and pandas.
"""

import codecs
import os
import subprocess
import sys
import tempfile
import tomllib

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


def in_spark(arrow_type: pa.DataType) -> pa.DataType:
    if pa.types.is_list(arrow_type):
        return pa.list_(in_spark(arrow_type.value_type))
    return SPARK_TYPES.get(arrow_type, arrow_type)


def records_of(command: str, rules: str, options: list[str], log: bytes) -> pa.Table:
    arguments = [command, "parse", rules, "--format", "parquet", "--threads", "1"]
    run = subprocess.run(arguments + options, input=log, capture_output=True, check=False)
    if run.returncode != 0:
        raise RuntimeError(decoded(run.stderr))
    return pq.read_table(pa.BufferReader(run.stdout))


def needs_whole_files(rules: str, *options: str) -> bool:
    """Whether a record may have several lines, which Spark could put into two partitions."""
    if not os.path.exists(rules) or any(option.split("=")[0] in ("--record", "--container") for option in options):
        return True
    with open(rules, "rb") as file:
        text = file.read()
    encoding = "utf-16" if text[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    return rules.lower().endswith(".toml") and tomllib.loads(text.decode(encoding, "replace")).get("record", "line") != "line"


class Parser:
    """The command and its rules, shipped to the executors. Each row starts with the column `place`."""

    def __init__(self, spark: SparkSession, command: str, rules: str, options: tuple[str, ...], place: pa.Field):
        # With no input, the command gives just the schema of the rule book.
        own = [field for field in records_of(command, rules, list(options), b"").schema if field.name != "_line"]
        self.schema = pa.schema([place, ("_line", pa.int64())] + [(field.name, in_spark(field.type)) for field in own] + [("_unmatched", pa.string())])
        self.command, self.rules, self.options, self.is_stock = command, rules, list(options), not os.path.exists(rules)
        for path in [command] if self.is_stock else [command, rules]:
            spark.sparkContext.addFile(path)

    def run(self, log: bytes, *options: str) -> dict:
        command, rules = (SparkFiles.get(os.path.basename(path)) for path in (self.command, self.rules))
        records = records_of(command, self.rules if self.is_stock else rules, self.options + list(options), log)
        return dict(zip(records.column_names, records.columns))

    def batches(self, place, columns: dict) -> list[pa.RecordBatch]:
        rows = len(next(iter(columns.values())))
        arrays = [pa.repeat(place, rows)] + [columns.get(name, pa.nulls(rows)) for name in self.schema.names[1:]]
        return pa.table([array.cast(field.type) for array, field in zip(arrays, self.schema)], schema=self.schema).to_batches()

    def apply(self, parse_partition, source: DataFrame) -> DataFrame:
        return source.mapInArrow(parse_partition, from_arrow_schema(self.schema, prefer_timestamp_ntz=True))


def parse(lines: DataFrame, command: str, rules: str, *options: str) -> DataFrame:
    """Gives a row for each line that is not blank, from a DataFrame of `spark.read.text`.

    A matched line has `_kind` and its fields; any other has its text in `_unmatched`. `_line`
    counts from 1 within `_partition`. `options`, such as `--as-of`, go to the command.
    """
    if needs_whole_files(rules, *options):
        raise ValueError(f"{rules}: a record may have several lines, so use parse_files")
    parser = Parser(lines.sparkSession, command, rules, options, pa.field("_partition", pa.int32()))

    def parse_partition(batches):
        partition, lines_before = TaskContext.get().partitionId(), 0
        for batch in batches:
            texts = dict(enumerate(batch["value"].to_pylist(), lines_before + 1))
            # A first line with only a byte-order mark keeps the command from guessing at the input.
            records = parser.run(b"\n".join([codecs.BOM_UTF8, *texts.values()]))
            matched = [lines_before + number - 1 for number in records["_line"].to_pylist()]
            yield from parser.batches(partition, records | {"_line": pa.array(matched)})

            left = sorted(number for number in texts.keys() - set(matched) if texts[number].strip(b" \t"))
            yield from parser.batches(partition, {"_line": pa.array(left), "_unmatched": pa.array([decoded(texts[number]) for number in left])})
            lines_before += len(texts)

    # Spark's strings are the file's own bytes, which Python could not take as text.
    return parser.apply(parse_partition, lines.select(lines["value"].cast("binary")))


def parse_files(spark: SparkSession, logs: str, command: str, rules: str, *options: str) -> DataFrame:
    """As `parse`, but the command gets each file whole. A record has its `_file` and its `_line` there."""
    parser = Parser(spark, command, rules, options, pa.field("_file", pa.string()))

    def parse_partition(batches):
        for batch in batches:
            for path, content in zip(batch["path"].to_pylist(), batch["content"]):
                with tempfile.TemporaryDirectory() as folder:
                    unmatched = os.path.join(folder, "unmatched")
                    yield from parser.batches(path, parser.run(content.as_py(), "--unmatched", unmatched))
                    with open(unmatched, encoding="utf-8", newline="\n") as file:
                        left = [line.removesuffix("\n") for line in file if line.strip(" \t\n")]
                    yield from parser.batches(path, {"_unmatched": pa.array(left)})

    return parser.apply(parse_partition, spark.read.format("binaryFile").load(logs).select("path", "content"))


def split(parsed: DataFrame) -> tuple[DataFrame, DataFrame]:
    """The typed records, and the unmatched lines."""
    records = parsed.where("_kind is not null").drop("_unmatched")
    return records, parsed.where("_kind is null").select(parsed.columns[0], "_line", "_unmatched")


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    command, rules, logs, output, *options = sys.argv[1:]
    spark = SparkSession.builder.appName("statistician").getOrCreate()
    if needs_whole_files(rules, *options):
        parsed = parse_files(spark, logs, os.path.abspath(command), rules, *options)
    else:
        parsed = parse(spark.read.text(logs), os.path.abspath(command), rules, *options)
    records, unmatched = split(parsed.cache())
    records.write.parquet(f"{output}/records")
    unmatched.write.parquet(f"{output}/unmatched")
