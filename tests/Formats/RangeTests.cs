using CsCheck;
using NPOI.HSSF.UserModel;
using NPOI.XSSF.UserModel;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;

namespace Pipeline.Tests.Formats;

public sealed class RangeTests : IDisposable
{
    /// <summary>Two tables side by side, with the same headers. The right one starts lower and ends sooner.</summary>
    private static readonly object[][] SideBySide =
    [
        ["Red Creek"],
        ["year", "count", null, "Blue Creek"],
        [2017, 1, null, "year", "count"],
        [2018, 2, null, 2018, 20],
        [2019, 3, null, 2019, "lost"],
        [2020, 4],
    ];

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void A_range_gives_the_table_that_the_file_would_if_it_held_nothing_else() =>
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 20], Gen.Int[1, 999].Array[2].Array[1, 6], Property.OneOf("", "x", "7"))
            .Holds(
                example =>
                {
                    var (above, left, numbers, filler) = example;
                    string[] table = ["a,b", .. numbers.Select(row => string.Join(',', row))];
                    var margin = string.Concat(Enumerable.Repeat($"{filler},", left));
                    var other = $"{filler},{filler}";
                    string[] lines = [.. Enumerable.Repeat(other, above), .. table, other];
                    var text = string.Concat(lines.Select(line => $"{margin}{line},{filler}\n"));
                    var range = $"{(char)('A' + left)}{above + 1}:{(char)('B' + left)}{above + table.Length}";

                    var found = DelimitedReader.Read(text, new Dialect { Range = GridRange.Parse(range) }, new());

                    var alone = DelimitedReader.Read(string.Join('\n', table), new Dialect(), new());
                    Assert.Equal(Hashes.Of(alone.Table), Hashes.Of(found.Table));
                    Assert.Equal(Enumerable.Range(above + 2, numbers.Length), found.FileRows);
                },
                100
            );

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("xls")]
    public void Tables_side_by_side_are_read_apart_and_faults_keep_their_places(string format)
    {
        Save(format);

        Assert.Equal([1, 2, 3, 4], Counts("range: 'A2:B'"));
        Assert.Equal([20], Counts("range: $d$3:$e$4"));
        Assert.Equal([2, 3], Counts("range: A4:B5, columns: [year, count]"));
        Assert.Contains("row 5, column 'count': 'lost'", Ingest("range: 'D3:E', scale: { count: 2 }").Refused());
        Assert.Contains("every cell of 'range' is empty", Ingest("range: 'K:M'").Refused());
    }

    [Fact]
    public void A_column_with_no_name_is_told_by_its_letter_in_the_file()
    {
        space.Write("t", "x,x,year,,count\n1,1,2019,5,7\n");

        Assert.Contains("row 1: column D has values but no name", Ingest("range: 'C:E'").Refused());
    }

    [Fact]
    public void A_range_may_name_its_sheet()
    {
        space.Write(
            "t",
            SavedAs.Workbook(
                new XSSFWorkbook(),
                (
                    "Notes",
                    [
                        ["x"],
                    ]
                ),
                ("Bob's creeks", SideBySide)
            )
        );

        Assert.Equal([20], Counts("range: \"'Bob''s creeks'!D3:E4\""));
    }

    [Fact]
    public void A_stray_separator_that_the_range_would_hide_earns_a_warning()
    {
        space.Write("t", "year,count,note\n2018,900,\n2019,1,250,\n");

        Assert.Contains("row 3", Ingest("range: 'A:B'").Findings("a", "longer-row").Single());
    }

    [Theory]
    [InlineData("B3", 3, 1)]
    [InlineData("Z1", 1, 25)]
    [InlineData("AA10", 10, 26)]
    [InlineData("XFD1048576", 1_048_576, 16_383)]
    public void Letters_count_columns_as_Excel_does(string reference, int row, int column)
    {
        Assert.Equal(new CellAddress(row, column), CellAddress.Parse(reference));
        Assert.Equal(reference, new CellAddress(row, column).ToString());
    }

    [Theory]
    [InlineData("B3")]
    [InlineData("F40:B3")]
    [InlineData("B0:F4")]
    [InlineData("B3-F40")]
    [InlineData("counts:F4")]
    [InlineData("B3:F99999999999")]
    public void What_is_not_a_range_is_refused_before_the_run(string range)
    {
        Save("csv");

        Assert.Contains($"'{range}' is not a range of cells", space.Refusal(Pipeline($"range: '{range}'")));
    }

    private static string Pipeline(string settings) =>
        $"stages: {{ a: {{ uses: ingest, with: {{ file: t, {settings} }} }} }}";

    private void Save(string format)
    {
        if (format == "csv")
            space.Write(
                "t",
                string.Concat(
                    SideBySide.Select(row => string.Join(',', [.. row, .. new object[5 - row.Length]]) + "\n")
                )
            );
        else
            space.Write(
                "t",
                SavedAs.Workbook(format == "xls" ? new HSSFWorkbook() : new XSSFWorkbook(), ("S", SideBySide))
            );
    }

    private Finished Ingest(string settings) => space.RunText(Pipeline(settings));

    private double[] Counts(string settings) =>
        Ingest(settings).Succeeded().Table("a", "data").Find("count").ToNumbers();
}
