using System.Globalization;
using CsCheck;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Stages;

/// <summary>A column that reads as numbers may hold names, and must not lose what was typed.</summary>
public sealed class TypedTextTests : IDisposable
{
    private const string Areas = """
        stages:
          counts: { uses: ingest, with: { file: counts.csv } }
          auc: { uses: escapement.auc, needs: { counts: counts }, with: { stream_life: 10 } }
        """;

    private const string AreasWithYears = """
        stages:
          counts: { uses: ingest, with: { file: counts.csv } }
          years: { uses: ingest, with: { file: years.csv } }
          auc: { uses: escapement.auc, needs: { counts: counts, years: years }, with: { stream_life: 10 } }
        """;

    private const string Ingest = "stages: { in: { uses: ingest, with: { file: in.csv } } }";

    private const string Join = """
        stages:
          other: { uses: ingest, with: { file: other.csv } }
          in: { uses: ingest, needs: { join: other }, with: { file: in.csv, join_by: site } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Streams_typed_as_text_in_a_workbook_stay_apart()
    {
        space.CopyIn(Repository.File("tests/Inputs/codes-merged"), ".");

        var areas = space.Run("pipeline.yaml").Succeeded().Table("auc", "auc");

        Assert.Equal(["12.1", "12.10"], areas.Texts("stream"));
        Assert.Equal([120, 1200], areas.Numbers("trapezoidal"));
    }

    [Theory]
    [InlineData("\"12.1\"", "\"12.10\"")]
    [InlineData("12000", "12E3")]
    [InlineData("1", "1.0")]
    [InlineData("1120-01-05", "1120-1-5")]
    public void A_model_gets_names_as_they_were_typed(string first, string second)
    {
        WriteCounts(first, second);

        var areas = space.RunText(Areas).Succeeded().Table("auc", "auc");

        Assert.Equal([first.Trim('"'), second.Trim('"')], areas.Texts("stream"));
        Assert.Equal([120, 1200], areas.Numbers("trapezoidal"));
    }

    [Fact]
    public void For_each_splits_by_what_was_typed()
    {
        WriteCounts("12.1", "12.10");

        var run = space.RunText(ForEachStream(Areas));

        var groups = run.Succeeded()
            .Manifest.Stages.Skip(1)
            .Select(stage => run.Table(stage.Id, "auc").Rows().Single());
        Assert.Equal(
            [("12.1", 120), ("12.10", 1200)],
            groups.Select(row => (row.Text("stream"), row["trapezoidal"])).OrderBy(group => group.Item2)
        );
    }

    [Fact]
    public void For_each_warns_of_a_number_typed_two_ways_for_as_long_as_it_is()
    {
        WriteCounts("1.5", "1.50");
        var split = space.RunText(ForEachStream(Areas));
        WriteCounts("1.5", "2.5");
        var mended = space.RunText(ForEachStream(Areas));

        Assert.Contains("'1.5' and '1.50'", Assert.Single(split.Findings("auc[stream=1.5]", "number-spellings")));
        Assert.Empty(mended.Findings("auc[stream=1.5]", "number-spellings"));
    }

    /// <summary>A life of 5 days in place of 10 makes 230 fish of 120.</summary>
    [Theory]
    [InlineData("12.10", "12.1", false)]
    [InlineData("12.1", "12.10", false)]
    [InlineData("12.10", "12.1", true)]
    [InlineData("12.1", "12.10", true)]
    [InlineData("\"12,1\"", "12.1", true)]
    public void A_number_typed_one_way_in_each_file_matches_with_a_warning(string counted, string listed, bool splits)
    {
        WriteCounts(counted, "13");
        space.Write("years.csv", $"stream,year,stream_life\n{listed},2019,5\n13,2019,10\n");
        var name = counted.Trim('"');
        var stage = splits ? $"auc[stream={name}]" : "auc";

        var run = space.RunText(splits ? ForEachStream(AreasWithYears) : AreasWithYears).Succeeded();

        var first = run.Table(stage, "auc").Rows().First();
        Assert.Equal((name, 230), (first.Text("stream"), first["trapezoidal"]));
        Assert.Contains($"'{listed}' here is taken for", Assert.Single(run.Findings(stage, "number-spellings")));
    }

    [Fact]
    public void A_stream_never_takes_the_values_of_another_with_the_same_number()
    {
        WriteCounts("12.1", "12.10");
        space.Write("years.csv", "stream,year,stream_life\n12.1,2019,5\n");

        var run = space.RunText(AreasWithYears).Succeeded();

        Assert.Equal([230, 1200], run.Table("auc", "auc").Numbers("trapezoidal"));
        Assert.Single(run.Findings("auc", "number-spellings"));
    }

    [Theory]
    [InlineData("Rivi\u00E8re", "Rivie\u0300re", "Rivi\u00E8re")]
    [InlineData("A\u030Ana", "\u00C5na", "\u00C5na")]
    [InlineData("Rivie\u0300re", "Rivie\u0300re", "Rivie\u0300re")]
    public void A_name_is_one_however_its_accents_are_stored(string first, string second, string expected)
    {
        space.Write("in.csv", $"stream,n\n{first},1\n{second},2\n");

        Assert.Equal([expected, expected], space.RunText(Ingest).Table("in", "data").Texts("stream"));
    }

    [Fact]
    public void Names_survive_the_cache_and_only_their_retyping_reruns_a_model()
    {
        WriteCounts("12.1", "12.10");
        space.RunText(Areas).Succeeded();

        var fromCache = space.RunText(Areas, "auc.stream_life=5");
        space.Replace("counts.csv", ",1000\n", ",1000.00\n");
        var countRetyped = space.RunText(Areas);
        space.Replace("counts.csv", "12.10,", "12.100,");
        var nameRetyped = space.RunText(Areas);

        Assert.Equal(["auc"], fromCache.Ran);
        Assert.Equal([230, 2300], fromCache.Table("auc", "auc").Numbers("trapezoidal"));
        Assert.Equal(["counts"], countRetyped.Ran);
        Assert.Equal(["12.1", "12.100"], nameRetyped.Table("auc", "auc").Texts("stream"));
    }

    [Fact]
    public void Names_survive_when_a_stored_table_is_read_as_an_input()
    {
        WriteCounts("12.1", "12.10");
        var stored = space.RunText(Areas)["counts"].Artifacts[0];
        var file = space.Write("stored.parquet", space.Store.ReadObject(stored.Sha256));

        var run = space.RunText(Areas, $"counts.file={file}", "auc.stream_life=5");

        Assert.Equal(["12.1", "12.10"], run.Table("auc", "auc").Texts("stream"));
    }

    [Theory]
    [InlineData("in.filter={ site: 12.10 }", "2 4")]
    [InlineData("in.filter={ site: 12.1 }", "1")]
    [InlineData("in.sum={ columns: n, by: site }", "1 6 8")]
    [InlineData("in.keep_groups={ by: site, at_least: 2 }", "2 4")]
    public void Reshaping_tells_keys_apart_and_says_so(string setting, string expected)
    {
        space.Write("in.csv", "site,n\n12.1,1\n12.10,2\n12.10,4\n13.50,8\n");

        var run = space.RunText(Ingest, setting).Succeeded();

        Assert.Equal(expected, string.Join(' ', run.Table("in", "data").Texts("n")));
        Assert.Contains("'12.1' and '12.10'", Assert.Single(run.Findings("in", "number-spellings")));
    }

    [Theory]
    [InlineData("13.5")]
    [InlineData("13.50")]
    [InlineData("13..14")]
    public void A_filter_finds_a_number_that_is_typed_only_one_way(string value)
    {
        space.Write("in.csv", "site,n\n12.1,1\n13.50,8\n");

        Assert.Equal([8], space.RunText(Ingest, $"in.filter={{ site: {value} }}").Table("in", "data").Numbers("n"));
    }

    [Theory]
    [InlineData("12.1 12.10", "12.10 12.1", "2 1", 1)]
    [InlineData("12.1 12.10", "12.1 7", "1 ", 1)]
    [InlineData("1.50 2", "2 1.5", "2 1", 1)]
    [InlineData("2019.0 2020.0", "2020 2019", "2 1", 0)]
    public void A_join_matches_as_typed_or_else_by_a_certain_value(string ours, string theirs, string found, int doubts)
    {
        space.Write("in.csv", "site\n" + ours.Replace(' ', '\n'));
        space.Write("other.csv", "site,n\n" + theirs.Replace(" ", ",1\n", StringComparison.Ordinal) + ",2\n");

        var run = space.RunText(Join).Succeeded();

        Assert.Equal(found, string.Join(' ', run.Table("in", "data").Texts("n")));
        Assert.Equal(doubts, run.Findings("in", "number-spellings").Length);
    }

    [Fact]
    public void Any_number_keeps_its_value_and_its_text_through_reshaping()
    {
        var numerals = Gen.Select(
            Property.OneOf("", "-", "+"),
            Property.OneOf("0", "7", "12", "120", "123456789012345"),
            Property.OneOf("", ".", ".0", ".1", ".10", ".0001", ".00001", ".30000000000000004", "E3", "e-2"),
            string.Concat
        );
        numerals
            .Array[1, 6]
            .Holds(typed =>
            {
                var column = ReadColumn(typed, new Dialect { DecimalMark = DecimalMark.Point });
                var reversed = column.Take([.. Enumerable.Range(0, typed.Length).Reverse()]);

                Assert.Equal(
                    typed.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                    column.ToNumbers()
                );
                var stacked = Column.Stack([column, reversed]);
                Assert.Equal([.. typed, .. typed.Reverse()], Enumerable.Range(0, stacked.Length).Select(stacked.Label));
            });
    }

    [Fact]
    public void A_missing_code_with_decimals_is_not_counted_as_fish()
    {
        space.CopyIn(Repository.File("tests/Inputs/missing-code-with-decimals"), ".");

        Assert.Equal([120], space.Run("pipeline.yaml").Succeeded().Table("auc", "auc").Numbers("trapezoidal"));
    }

    [Fact]
    public void A_missing_code_matches_its_number_in_any_form()
    {
        var formats = Property.OneOf("0", "0.0", "0.00", "0.0000E0");
        Gen.Select(Property.OneOf(9999, -999, -9), formats, formats, Gen.Bool)
            .Holds(
                sample =>
                {
                    var (code, inFile, inSetting, hasComma) = sample;
                    string[] cells = ["2.5", code.ToString(inFile, CultureInfo.InvariantCulture), "9999.5"];
                    var dialect = new Dialect { Missing = [code.ToString(inSetting, CultureInfo.InvariantCulture)] };

                    var column = ReadColumn(cells.Select(cell => hasComma ? cell.Replace('.', ',') : cell), dialect);

                    Assert.Equal([2.5, double.NaN, 9999.5], column.ToNumbers());
                },
                cases: 100
            );
    }

    [Fact]
    public void A_missing_code_spares_a_tag_with_leading_zeros() =>
        Assert.Equal("099", ReadColumn(["099", "100"], new Dialect { Missing = ["99"] }).Text(0));

    private static string ForEachStream(string yaml) =>
        yaml.Replace("needs:", "for_each: stream, needs:", StringComparison.Ordinal);

    private static Column ReadColumn(IEnumerable<string> cells, Dialect dialect)
    {
        var text = "row\tx\n" + string.Concat(cells.Select(cell => $"1\t{cell}\n"));
        return DelimitedReader.Read(text, dialect, new Reading()).Table.Find("x");
    }

    /// <summary>With a stream life of 10 days, the first stream has 120 fish and the second 1,200.</summary>
    private void WriteCounts(string first, string second) =>
        space.Write(
            "counts.csv",
            $"stream,date,count\n{first},2019-07-05,10\n{first},2019-07-15,100\n{first},2019-07-25,10\n"
                + $"{second},2019-07-05,100\n{second},2019-07-15,1000\n{second},2019-07-25,100\n"
        );
}
