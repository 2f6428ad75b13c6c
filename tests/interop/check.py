"""Checks the figures, types and nulls of the access log in other tools. `run` starts this."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet
from pyspark.sql import SparkSession

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "spark"
sys.path.insert(0, str(EXAMPLE))
import job

# The rows, the sum of `bytes`, and the rows without `bytes`.
FIGURES = (9_999, 2_747_282_505, 669)
QUERY = "select count(*), sum(bytes), count(*) - count(bytes) from {}"

command, corpus = sys.argv[1], Path(sys.argv[2]).resolve()
rules, log = str(corpus / "access.toml"), str(corpus / "access.log")


def expect(what: str, found, expected) -> None:
    if found != expected:
        sys.exit(f"{what}: found {found}, expected {expected}")
    print(f"{what}: {found}")


def check_files(directory: str) -> None:
    cases = [
        ("parquet", pyarrow.parquet.read_table, (pa.uint16(), pa.uint64()), ("USMALLINT", "UBIGINT")),
        ("csv", pyarrow.csv.read_csv, (pa.int64(), pa.int64()), ("BIGINT", "BIGINT")),
    ]
    for ending, read, arrow_types, duck_types in cases:
        path = f"{directory}/access.{ending}"
        subprocess.run([command, rules, log, "--format", ending, "-o", path], check=True, capture_output=True)
        table = read(path)
        expect(f"pyarrow, {ending}", (len(table), pc.sum(table["bytes"]).as_py(), table["bytes"].null_count), FIGURES)
        expect(f"pyarrow, {ending} types", (table["status"].type, table["bytes"].type), arrow_types)
        expect(f"DuckDB, {ending}", duckdb.sql(QUERY.format(f"'{path}'")).fetchall()[0], FIGURES)
        expect(f"DuckDB, {ending} types", duckdb.sql(f"select typeof(status), typeof(bytes) from '{path}'").fetchall()[0], duck_types)


def check_spark(directory: str) -> None:
    import pyspark

    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable, SPARK_HOME=os.path.dirname(pyspark.__file__))
    os.environ.setdefault("SPARK_SCALA_VERSION", "2.13")
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": directory,
        "spark.sql.files.maxPartitionBytes": "400k",
        "spark.sql.execution.arrow.maxRecordsPerBatch": "1000",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.cores.max": "2",
    }
    spark = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
    spark.sparkContext.addPyFile(job.__file__)
    records, unmatched = job.split(job.parse(spark.read.text(log), command, rules).cache())
    records.createOrReplaceTempView("records")
    expect("Spark", tuple(int(figure) for figure in spark.sql(QUERY.format("records")).first()), FIGURES)
    expect("Spark types", [dict(records.dtypes)[name] for name in ("status", "bytes")], ["int", "decimal(20,0)"])
    expect("Spark unmatched", [row._unmatched for row in unmatched.collect()] == Path(log).read_text().split("\n")[8898:8899], True)
    expect("Spark partitions", records.select("_partition").distinct().count(), 6)
    # Each executor has a directory of its own for the shipped files.
    homes = spark.sparkContext.parallelize(range(16), 16).map(lambda _: pyspark.SparkFiles.getRootDirectory() + os.getcwd())
    expect("Spark executors", len(set(homes.collect())), 2)
    legacy, rule = Path(directory, "legacy.log"), Path(directory, "rule.txt")
    legacy.write_bytes(b"Zo\xeb left\nZo\xc3\xab left\n\x80\x81\xff\n")
    rule.write_text("<who> left")
    records, unmatched = job.split(job.parse(spark.read.text(str(legacy)), command, str(rule)).cache())
    found = [row.who for row in records.collect()] + [row._unmatched for row in unmatched.collect()]
    expect("Spark, bytes that are not UTF-8", found, ["Zoë", "Zoë", "€\x81ÿ"])
    check_spark_values(spark, directory)
    check_spark_records(spark, directory)
    spark.stop()


def check_spark_values(spark: SparkSession, directory: str) -> None:
    log, rule = Path(directory, "values.log"), Path(directory, "values.txt")
    log.write_text('80,443 10:00:01,10:00:02 1.5s 2KiB {"a":[1]} user=ada\nodd\n')
    rule.write_text("<ports:u64,...> <at:time(%T),...> <took:duration> <sent:size> <extra:json> <tags:pairs>")
    records, _ = job.split(job.parse(spark.read.text(str(log)), command, str(rule)))
    values = ["cast(ports[1] as int)", "at[0]", "took", "cast(sent as int)", "extra", "get_json_object(tags, '$.user')"]
    expect("Spark, lists, units, JSON and pairs", tuple(records.selectExpr(*values).first()), (443, "10:00:01.000000", 1.5, 2048, '{"a":[1]}', "ada"))


def check_spark_records(spark: SparkSession, directory: str) -> None:
    log, book = Path(directory, "traces.log"), Path(directory, "traces.toml")
    log.write_text("stray\n" + "".join(f"job {n} failed\n" + "\tat a.b\n" * 99 for n in range(2000)))
    book.write_text("record = 'matched'\n[[kind]]\nname = 'Failed'\nrules = ['job <n:u32> failed\\n<trace>']\n")
    expect("Spark, a book with `record` needs whole files", job.needs_whole_files(str(book)), True)
    records, unmatched = job.split(job.parse_files(spark, str(log), command, str(book)).cache())
    expect("Spark, whole records", tuple(records.selectExpr("count(*)", "min(length(trace))", "max(_line)").first()), (2000, 790, 199_902))
    expect("Spark, lines outside records", [row._unmatched for row in unmatched.collect()], ["stray"])


with tempfile.TemporaryDirectory() as scratch:
    check_files(scratch)
    check_spark(scratch)
