using CsCheck;
using NPOI.SS.UserModel;
using NPOI.XSSF.UserModel;
using Pipeline.Sdk.Tables;
using Table = Pipeline.Sdk.Tables.Table;

namespace Pipeline.Tests.Stages;

public sealed class SavedFormTests : IDisposable
{
    private const string Yaml = "stages: { in: { uses: ingest, with: { file: in.dat } } }";

    private readonly Workspace space = new();

    public static TheoryData<string> Forms => [.. SavedAs.All.Keys];

    public void Dispose() => space.Dispose();

    /// <summary>Later stages are cached on a table's content hash, so the same hash is the same estimates.</summary>
    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_shipped_input_gives_the_clean_table_in_any_form_or_names_the_setting_that_does(string form)
    {
        var files = Directory.GetFiles(Repository.File("pipelines/data"), "*.csv", SearchOption.AllDirectories);

        Assert.InRange(files.Length, 14, 100);
        Assert.All(files, file =>
        {
            File.Copy(file, space.PathOf("in.dat"), overwrite: true);
            RoundTrip(space.RunText(Yaml).Succeeded().Table("in", "data"), SavedAs.All[form]);
        });
    }

    [Fact]
    public void Random_tables_in_random_dialects_are_never_misread_in_silence()
    {
        var rows = Gen.Select(
            Gen.Int[1990, 2020],
            Gen.Int[32, 364],
            Property.OneOf("Red Creek", "Å, upper", "x"),
            Gen.Int[0, 3_000_000],
            Gen.Int[-99_999, 99_999].Nullable()
        ).Array[1, 6];
        var dialects = Gen.Select(
            Property.OneOf(",", ";", "\t", "|", "  "),
            Property.OneOf((".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00A0"), (".", "'")),
            Property.OneOf("\n", "\r\n", "\r"),
            Property.OneOf(
                "yyyy-MM-dd",
                "d/M/yyyy",
                "M/d/yyyy",
                "dd.MM.yy",
                "d-MMM",
                "MMM d, yyyy",
                "yyyy/MM/dd",
                "yyyyMMdd",
                "serial",
                "doy"
            ),
            Gen.Bool,
            (delimiter, marks, end, dates, isDressed) =>
                new SavedAs
                {
                    Delimiter = delimiter,
                    Decimal = marks.Item1,
                    Thousands = marks.Item2,
                    LineEnd = end,
                    Dates = dates,
                    Missing = delimiter == "  " ? "." : "",
                    IsDressed = isDressed && delimiter != "  ",
                }
        );
        Gen.Select(rows, dialects, Property.OneOf(10.0, 1000.0))
            .Holds(
                sample =>
                    RoundTrip(
                        new Table([
                            Column.OfIntegers("year", sample.Item1.Select(row => (long?)row.Item1)),
                            Column.OfDates(
                                "date",
                                sample.Item1.Select(row => (DateOnly?)new DateOnly(row.Item1, 1, 1).AddDays(row.Item2))
                            ),
                            Column.OfText("stream", sample.Item1.Select(row => row.Item3)),
                            Column.OfIntegers("count", sample.Item1.Select(row => (long?)row.Item4)),
                            Column.OfNumbers("weight", sample.Item1.Select(row => row.Item5 / sample.Item3)),
                        ]),
                        sample.Item2
                    ),
                cases: 600
            );
    }

    [Theory]
    [InlineData(
        "date\n03/04/2019\n",
        "",
        "row 2, column 'date': '03/04/2019' could be 3 April 2019 or 4 March 2019. Set 'date_format'"
    )]
    [InlineData("date\n13/04/2019\n04/14/2019\n", "", "mixes orders of day and month")]
    [InlineData("date\n15/07/19\n", "", "could be 15 July 2019 or 19 July 2015")]
    [InlineData("date\n7-Jul\n", "", "'7-Jul' has no year")]
    [InlineData("year,date\n2019,7\n", "", "a day of the month or of the year")]
    [InlineData("year,date\n2019,Jul-19\n2020,Jul-20\n", "", "a month and day, or a month and year")]
    [InlineData("date\n03/04/2019\n", "in.date_format=month_first", "2019-03-04")]
    [InlineData("year,date\n2019,42198\n", "", "2019-07-14")]
    [InlineData("date\n43660\n", "", "2019-07-14")]
    [InlineData("date\n14 Sept 2019 08:30\n", "", "2019-09-14")]
    [InlineData("year,date\n1990,2026-07-07\n", "in.date_in_year=true", "1990-07-07")]
    [InlineData("date\n2019-07-13T22:00:00Z\n", "", "2019-07-13")]
    public void A_date_is_read_only_where_it_can_mean_one_day(string text, string setting, string expected)
    {
        space.Write("in.dat", text);
        var run = space.RunText(Yaml, setting.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Contains(expected, run["in"].IsFinished ? run.Table("in", "data").Texts("date")[0] : run.Refused());
    }

    [Fact]
    public void A_workbooks_sheet_is_chosen_its_codes_keep_their_zeros_and_its_errors_are_not_missing_values()
    {
        var book = new XSSFWorkbook();
        var padded = book.CreateCellStyle();
        padded.DataFormat = book.CreateDataFormat().GetFormat("000000");
        Action<ICell> code = cell =>
        {
            cell.SetCellValue(5021);
            cell.CellStyle = padded;
        };
        space.Write(
            "in.dat",
            SavedAs.Workbook(
                book,
                (
                    "Notes",
                    [
                        ["Read me"],
                    ]
                ),
                (
                    "Tags",
                    [
                        ["tag", "n"],
                        [code, (Action<ICell>)(cell => cell.SetCellErrorValue(FormulaError.DIV0.Code))],
                        ["06", 1],
                    ]
                )
            )
        );

        Assert.Contains(
            "the sheets 'Notes' and 'Tags'. Name one with the setting 'sheet'",
            space.RunText(Yaml).Refused()
        );
        var run = space.RunText(Yaml, "in.sheet=tags").Succeeded();
        Assert.Equal(["005021", "06"], run.Table("in", "data").Texts("tag"));
        Assert.Equal(["#DIV/0!", "1"], run.Table("in", "data").Texts("n"));
        Assert.Equal("Tags", run["in"].Detected["sheet"]);
    }

    [Fact]
    public void A_point_typed_as_text_in_a_workbook_may_group_thousands_and_one_in_a_true_number_cannot()
    {
        space.Write(
            "in.dat",
            SavedAs.Workbook(
                new XSSFWorkbook(),
                (
                    "a",
                    [
                        ["weight", "count"],
                        [1.234, 5],
                        [2.5, "10.469"],
                    ]
                )
            )
        );

        Assert.Contains(
            "row 3: '10.469' is typed as text",
            Assert.Single(space.RunText(Yaml).Findings("in", "three-decimals"))
        );
        var settled = space.RunText(Yaml, "in.decimal=comma").Succeeded().Table("in", "data");
        Assert.Equal([1.234, 2.5, 5, 10_469], [.. settled.Numbers("weight"), .. settled.Numbers("count")]);
    }

    [Fact]
    public void What_was_detected_or_left_out_is_in_the_manifest()
    {
        space.Write("in.dat", "Title\nyear;catch\n2000;1,5\n2001;2\n2002;3\n;6,5\nSum;9\n");
        var run = space.RunText(Yaml).Succeeded();

        Assert.Equal(
            "format text, encoding UTF-8, delimiter semicolon, title_rows 1, "
                + "closing_rows 6 and 7, decimal comma, header_row 2",
            string.Join(", ", run["in"].Detected.Select(pair => $"{pair.Key} {pair.Value}"))
        );
        Assert.Equal(2, run.Findings("in", "rows-left-out").Length);
        ManifestSchema.Check(run);
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        Assert.Contains(
            "100,000 characters",
            Refusal(System.Text.Encoding.ASCII.GetBytes("a,b\n1," + new string('x', 100_001)))
        );
        Assert.Contains(
            "100,000 columns",
            Refusal(System.Text.Encoding.ASCII.GetBytes(new string(',', 100_001) + "a\n1"))
        );

        var sparse = new XSSFWorkbook();
        sparse.CreateSheet().CreateRow(1_000_000).CreateCell(16_000).SetCellValue(1);
        Assert.Contains("100,000,000 cells", Refusal(SavedAs.Workbook(sparse)));

        // An entry of a zip's central directory gives its unpacked size 24 bytes in.
        var bomb = SavedAs.Workbook(
            new XSSFWorkbook(),
            (
                "a",
                [
                    ["a"],
                    [1],
                ]
            )
        );
        BitConverter.GetBytes(2_000_000_000).CopyTo(bomb, bomb.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        Assert.Contains("unpacks to more than", Refusal(bomb));

        string Refusal(byte[] bytes) => space.Write("in.dat", bytes) is var _ ? space.RunText(Yaml).Refused() : null;
    }

    private void RoundTrip(Table table, SavedAs form)
    {
        form.Write(table, space.PathOf("in.dat"));
        List<string> settings = form.HasHeader
            ? []
            : [$"in.columns=[{string.Join(", ", table.Columns.Select(column => column.Name))}]"];
        var run = space.RunText(Yaml, [.. settings]);
        for (
            var asked = 0;
            asked < 2
                && $"{run.Errors} {string.Join(' ', run.Findings("in", "three-decimals"))}".Trim()
                    is { Length: > 0 } message;
            asked++
        )
        {
            Assert.Matches("Set 'decimal|Set 'date_format'", message);
            settings.Add(
                message.Contains("'decimal", StringComparison.Ordinal)
                    ? $"in.decimal={(form.Decimal == "," ? "comma" : "point")}"
                    : $"in.date_format={(form.Dates[0] == 'M' ? "month" : "day")}_first"
            );
            run = space.RunText(Yaml, [.. settings]);
        }

        var read = run.Succeeded().Table("in", "data");
        Assert.Equal(table.Columns.Select(column => column.Name), read.Columns.Select(column => column.Name));
        Assert.All(table.Columns, column => Assert.Equal(table.Texts(column.Name), read.Texts(column.Name)));
        if (table.Find("weight") is null || table.Find("date") is null)
            Assert.Equal(Pipeline.Engine.Storage.Hashes.Of(table), run["in"].Artifacts[0].ContentHash);
    }
}
