using CsCheck;
using DuckDB.NET.Data;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Formats;

public sealed class ParquetTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Any_table_reads_back_the_same() =>
        Gen.Int[0, 20]
            .SelectMany(rows =>
                Gen.Select(
                    Gen.Long.Nullable().Array[rows],
                    Gen.Double.Nullable().Array[rows],
                    Gen.String[Gen.Char[' ', 'ž'], 0, 8].Null().Array[rows],
                    Gen.Bool.Nullable().Array[rows],
                    Gen.Int[0, 1_000_000].Select(DateOnly.FromDayNumber).Nullable().Array[rows],
                    (a, b, c, d, e) =>
                        new Table([
                            Column.OfIntegers("a", a),
                            Column.OfNumbers("q2.5", b),
                            Column.OfText("c[1]", c),
                            Column.OfBooleans("d", d),
                            Column.OfDates("e", e),
                        ])
                )
            )
            .Holds(
                table =>
                    Assert.Equal(
                        Hashes.Of(table),
                        Hashes.Of(ParquetTableReader.ReadOurs(ParquetTableWriter.Write(table)))
                    ),
                200
            );

    [Fact]
    public void DuckDB_reads_the_same_values_from_every_table_of_a_run()
    {
        space.WithPipelines().Write("dates.csv", "date,flag,name\n2019-07-14,true,Ålesund\n,,\t=1\n");
        space.Replace("sedar17.yaml", "stages:\n", "stages:\n  dates: { uses: ingest, with: { file: dates.csv } }\n");
        var run = space
            .Run("sedar17.yaml", "filter.particles=3000", "posterior.target_ess=50", "posterior.particles=50")
            .Succeeded();
        using var duck = Open();

        foreach (
            var (stage, artifact) in run.Manifest.Stages.SelectMany(stage =>
                stage.Artifacts.Select(artifact => (stage, artifact))
            )
        )
        {
            using var reader = Sql(duck, $"SELECT * FROM read_parquet('{Path.Combine(run.Folder, artifact.Path)}')")
                .ExecuteReader();
            var rows = reader
                .Cast<System.Data.IDataRecord>()
                .Select(row =>
                    Enumerable.Range(0, row.FieldCount).Select(i => row.IsDBNull(i) ? null : row[i]).ToArray()
                )
                .ToList();
            var theirs = new Table(
                run.Table(stage.Id, artifact.Table)
                    .Columns.Select(
                        (ours, i) =>
                            ours.Type switch
                            {
                                ColumnType.Integer => Column.OfIntegers(
                                    reader.GetName(i),
                                    rows.Select(row => (long?)row[i])
                                ),
                                ColumnType.Number => Column.OfNumbers(
                                    reader.GetName(i),
                                    rows.Select(row => row[i] is double.NaN ? -1 : (double?)row[i])
                                ),
                                ColumnType.Boolean => Column.OfBooleans(
                                    reader.GetName(i),
                                    rows.Select(row => (bool?)row[i])
                                ),
                                ColumnType.Date => Column.OfDates(
                                    reader.GetName(i),
                                    rows.Select(row => (DateOnly?)row[i])
                                ),
                                _ => Column.OfText(reader.GetName(i), rows.Select(row => (string)row[i])),
                            }
                    )
            );

            // The manifest's hash was taken from the values before any Parquet library saw them.
            Assert.Equal(artifact.ContentHash, Hashes.Of(theirs));
        }
    }

    [Fact]
    public void A_file_from_DuckDB_gives_the_same_table_as_its_csv()
    {
        using var duck = Open();
        Sql(
                duck,
                """
                CREATE TABLE t AS SELECT
                  i::INTEGER AS "Year",
                  i::DOUBLE AS whole,
                  (i / 10)::FLOAT AS single,
                  (i / 4)::DECIMAL(12, 2) AS money,
                  CASE WHEN i % 3 = 0 THEN 'fish ' || i % 7 END AS name,
                  DATE '2000-01-01' + i::INTEGER AS day,
                  i % 2 = 0 AS even,
                  (i % 100)::TINYINT AS tiny,
                  CASE WHEN i % 5 > 0 THEN i / 8 END AS gappy
                FROM range(5000) r(i)
                """
            )
            .ExecuteNonQuery();
        Sql(duck, $"COPY t TO '{space.PathOf("t.parquet")}' (ROW_GROUP_SIZE 2048); COPY t TO '{space.PathOf("t.csv")}'")
            .ExecuteNonQuery();

        var run = space
            .RunText(
                "stages: { a: { uses: ingest, with: { file: t.parquet } }, b: { uses: ingest, with: { file: t.csv } } }"
            )
            .Succeeded();

        Assert.Equal(run["b"].Artifacts[0].ContentHash, run["a"].Artifacts[0].ContentHash);
    }

    [Fact]
    public void A_cut_off_file_gets_a_clear_error()
    {
        space.Write("t.parquet", ParquetTableWriter.Write(new Table([Column.OfNumbers("x", [1.0])]))[..^20]);

        Assert.Contains(
            "t.parquet: this Parquet file cannot be read",
            space.RunText("stages: { a: { uses: ingest, with: { file: t.parquet } } }").Refused()
        );
    }

    private static DuckDBConnection Open()
    {
        var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        return connection;
    }

    private static DuckDBCommand Sql(DuckDBConnection connection, string sql) => new(sql, connection);
}
