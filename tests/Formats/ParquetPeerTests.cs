using System.Globalization;
using CsCheck;
using DuckDB.NET.Data;
using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Formats;

/// <summary>Holds our reading of other programs' Parquet files to DuckDB's.</summary>
public sealed class ParquetPeerTests : IDisposable
{
    /// <summary>bench/parquet wrote the small files. It points the variable at far more.</summary>
    private static readonly string ArrowFolder = Environment.GetEnvironmentVariable("PIPELINE_TEST_PARQUET")
        ?? Repository.File("tests/Formats/Files/arrow");

    /// <summary>Values of each of DuckDB's types, made from a whole number n.</summary>
    private static readonly string[] DuckValues =
    [
        "n % 3 = 0",
        "(n % 256 - 128)::TINYINT",
        "(n % 65536)::USMALLINT",
        "(n % 4294967296 - 2147483648)::INTEGER",
        "(n % 4294967296)::UINTEGER",
        "(n - 9223372036854775808)::BIGINT",
        "n::UBIGINT",
        "(n % 99991 / 7)::FLOAT",
        "n / 7",
        "(n % 9999 / 100 - 50)::DECIMAL(4, 2)",
        "(n % 999999999999 / 1000)::DECIMAL(18, 3)",
        "(-n)::DECIMAL(38, 10)",
        "DATE '1900-01-01' + (n % 70000)::INTEGER",
        "TIME '00:00:00' + to_microseconds((n % 86400000000)::BIGINT)",
        "(TIMESTAMP '1950-01-01 10:00:00' + to_hours((n % 40000 * 24)::BIGINT))::TIMESTAMP_MS",
        "(TIMESTAMP '1950-01-01 00:00:00.5' + to_seconds((n % 3000000000)::BIGINT))::TIMESTAMP_NS",
        "'Å creek ' || n",
        "(['aerial', 'ground'])[(n % 2 + 1)::INTEGER]::ENUM('aerial', 'ground')",
        "md5(n::VARCHAR)::UUID",
        "NULL",
    ];

    private readonly Workspace space = new();
    private readonly DuckDBConnection duck = new("DataSource=:memory:;autoinstall_known_extensions=false;threads=1");
    private int byPlainForm;

    public ParquetPeerTests()
    {
        duck.Open();
        Execute("SET TimeZone = 'UTC'");
    }

    public void Dispose()
    {
        duck.Dispose();
        space.Dispose();
    }

    [Fact]
    public void Arrows_files_are_read_as_DuckDB_reads_them()
    {
        var differing = new List<string>();
        var compared = 0;
        foreach (var path in Directory.GetFiles(ArrowFolder, "*.parquet"))
        {
            var ours = Read(path).Columns.OrderBy(column => column.Name.Split('_')[^1]).ToList();
            var wrong = ours.Zip(DuckCellsOrPlain(path, ours))
                .Where(pair => !Cells(pair.First).SequenceEqual(pair.Second));
            differing.AddRange(wrong.Select(pair => $"{Path.GetFileName(path)} {pair.First.Name}"));
            compared += ours.Count;
        }

        TestContext.Current.TestOutputHelper.WriteLine(
            $"{compared} columns compared, {byPlainForm} by their plain form, and {differing.Count} differ"
        );
        Assert.True(compared > 0);
        Assert.True(differing.Count == 0, string.Join('\n', differing));
    }

    [Fact]
    public void Any_file_that_DuckDB_writes_is_read_as_DuckDB_reads_it() =>
        Gen.Select(
                Property.OneOf(1, 2, 33, 129, 2100),
                Property.OneOf(1, 5, int.MaxValue),
                Property.OneOf(1, 4, int.MaxValue),
                Property.OneOf("V1", "V2"),
                Property.OneOf("uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw")
            )
            .Holds(
                example =>
                {
                    var (rows, distinct, emptyEvery, version, codec) = example;
                    var path = space.PathOf($"{Guid.NewGuid()}.parquet");
                    var columns = DuckValues.Select(
                        (value, i) => $"if((i + 1) % {emptyEvery} > 0, {value}, NULL) c{i}"
                    );
                    Execute(
                        $"""
                        COPY (SELECT {string.Join(", ", columns)}
                              FROM (SELECT i, hash(i % {distinct} + 1)::HUGEINT n FROM range({rows}) r(i)))
                        TO '{path}' (PARQUET_VERSION {version}, COMPRESSION {codec}, ROW_GROUP_SIZE 2048)
                        """
                    );

                    var ours = Read(path).Columns;
                    foreach (var (column, theirs) in ours.Zip(DuckCells(path, ours)))
                        Assert.Equal(theirs, Cells(column));
                },
                20
            );

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        var files = Directory.GetFiles(ArrowFolder, "v?-uncompressed.parquet").Select(File.ReadAllBytes).ToArray();
        Gen.Select(Property.OneOf(files), Gen.Select(Gen.Int[0, 1_000_000], Gen.Byte).Array[1, 4])
            .Holds(example =>
            {
                var (whole, changes) = example;
                var damaged = whole.ToArray();
                foreach (var (place, value) in changes)
                    damaged[place % damaged.Length] = value;

                var fault = Record.Exception(() => ParquetTableReader.Read(damaged, new Reading()));
                Assert.True(fault is null or TableFormatException, fault?.ToString());
            });
    }

    [Fact]
    public void Run_length_booleans_in_pages_of_version_2_keep_their_trues()
    {
        var flags = Read(Repository.File("tests/Formats/Files/parquet-rle-booleans/table.parquet")).Find("b");

        Assert.Equal(1666, Cells(flags).Count(cell => cell == "true"));
    }

    [Fact]
    public void Files_of_version_2_are_read_and_select_skips_a_blob()
    {
        space.CopyIn(Repository.File("tests/Formats/Files/parquet-v2"), ".");

        var run = space.Run("pipeline.yaml").Succeeded();

        Assert.All(run.Manifest.Stages, stage =>
            Assert.Equal(["10", "100", "10"], Cells(run.Table(stage.Id, "data").Find("count")))
        );
    }

    [Theory]
    [InlineData("select: [year, count]")]
    [InlineData("rename: { Photo: picture, Count: fish }, filter: { year: 2019 }, select: fish")]
    [InlineData("sum: { columns: count, by: year }, select: [year, count]")]
    [InlineData("longer: { keep: [year, photo, tags, seen], names_to: what, values_to: n }, select: [what, n]")]
    public void Select_skips_the_columns_that_cannot_be_read(string settings) =>
        Assert.Equal("7", Cells(IngestUnreadable(settings).Succeeded().Table("a", "data").Columns[^1]).Single());

    [Theory]
    [InlineData("", "column 'Photo': its type is not a number")]
    [InlineData("", "column 'tags': it holds lists or records")]
    [InlineData("", "column 'seen': a date is infinite")]
    [InlineData("rename: { Photo: picture }, select: picture", "column 'Photo': its type is not a number")]
    [InlineData("filter: { photo: x }, select: count", "'filter' needs this column")]
    [InlineData("sum: { columns: count, by: tags }, select: count", "'sum' needs this column")]
    [InlineData("longer: { keep: year, names_to: what, values_to: n }, select: n", "list it in 'longer.keep'")]
    public void A_column_that_cannot_be_read_is_refused_if_it_is_used(string settings, string expected) =>
        Assert.Contains(expected, IngestUnreadable(settings).Refused());

    [Theory]
    [InlineData("", "in UTC, and each gives its day in UTC")]
    [InlineData("Europe/Oslo", "the file names the zone Europe/Oslo")]
    public void Dates_from_times_in_UTC_say_that_the_local_day_may_differ(string zone, string expected)
    {
        var schema = $"KV_METADATA {{ 'ARROW:schema': to_base64('{zone}'::BLOB) }}";
        Execute(
            $"COPY (SELECT TIMESTAMPTZ '2019-07-14 00:00:00+02' AS date) TO '{space.PathOf("t.parquet")}' ({schema})"
        );

        Assert.Contains(expected, Ingest("").Findings("a", "utc-dates").Single());
    }

    [Fact]
    public void The_last_nanosecond_of_1969_stays_in_1969() =>
        Assert.Equal(new DateTime(1969, 12, 31), ParquetTimes.Timestamp(-1, unitsPerSecond: 1_000_000_000).Date);

    private static Table Read(string path)
    {
        var reading = new Reading();
        var table = ParquetTableReader.Read(File.ReadAllBytes(path), reading);
        Assert.Empty(reading.Unread);
        return table;
    }

    private static List<string> Cells(Column column) => [.. Enumerable.Range(0, column.Length).Select(column.Text)];

    /// <summary>DuckDB's text for a cell, with numbers and timestamps spelt as we spell them.</summary>
    private static string Respelled(string text, ColumnType type)
    {
        if (type == ColumnType.Number)
        {
            var number = double.Parse(text.Replace("inf", "Infinity"), CultureInfo.InvariantCulture);
            return Column.OfNumbers("x", [number]).Text(0);
        }

        return text.Contains(':') ? text.Replace(' ', 'T').Replace("+00", "") : text;
    }

    /// <summary>A float of 16 bits is read as its exact value, and not as it is printed.</summary>
    private static string AsText(string name) =>
        name.StartsWith("float16", StringComparison.Ordinal) ? $"{name}::DOUBLE::VARCHAR" : $"{name}::VARCHAR";

    /// <summary>The cells of the columns with these names, as DuckDB reads them.</summary>
    private List<List<string>> DuckCells(string path, IReadOnlyList<Column> columns)
    {
        var list = string.Join(", ", columns.Select(column => AsText(column.Name)));
        using var query = new DuckDBCommand($"SELECT {list} FROM read_parquet('{path}')", duck);
        using var reader = query.ExecuteReader();
        var cells = columns.Select(_ => new List<string>()).ToList();
        while (reader.Read())
        {
            foreach (var (i, column) in columns.Index())
                cells[i].Add(reader.IsDBNull(i) ? null : Respelled(reader.GetString(i), column.Type));
        }

        return cells;
    }

    /// <summary>Where DuckDB cannot read a column, it reads the same values from plain.parquet.</summary>
    private List<List<string>> DuckCellsOrPlain(string path, List<Column> columns)
    {
        try
        {
            return DuckCells(path, columns);
        }
        catch (DuckDBException) when (columns.Count > 1)
        {
            var half = columns.Count / 2;
            return [.. DuckCellsOrPlain(path, columns[..half]), .. DuckCellsOrPlain(path, columns[half..])];
        }
        catch (DuckDBException)
        {
            byPlainForm++;
            var kind = columns[0].Name[..columns[0].Name.LastIndexOf('_')];
            return DuckCells(Path.Combine(ArrowFolder, "plain.parquet"), [columns[0].Renamed($"{kind}_plain")]);
        }
    }

    private void Execute(string sql)
    {
        using var command = new DuckDBCommand(sql, duck);
        command.ExecuteNonQuery();
    }

    private Finished IngestUnreadable(string settings)
    {
        const string Row =
            "2019 AS year, 'x'::BLOB AS Photo, [{ a: 1, b: 2 }] AS tags, 'infinity'::DATE AS seen, 7 AS Count";
        Execute($"COPY (SELECT {Row}) TO '{space.PathOf("t.parquet")}'");
        return Ingest(settings);
    }

    private Finished Ingest(string settings) =>
        space.RunText($"stages: {{ a: {{ uses: ingest, with: {{ file: t.parquet, {settings} }} }} }}");
}
