using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.Stages;

/// <summary>Small made-up files in tests/Inputs, whose areas under the curve can be worked out by hand.</summary>
public sealed class TextFileTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("thousands-in-unicode-text", new double[] { 14_000 })]
    [InlineData("last-rows-taken-for-notes", new double[] { 120, 240 })]
    [InlineData("spacer-row", new double[] { 124.5 })]
    public void Every_survey_is_counted_and_no_warning_is_needed(string folder, double[] expected)
    {
        var run = Run(folder).Succeeded();

        Assert.Equal(expected, run.Table("auc", "auc").Numbers("trapezoidal").Order());
        Assert.All(run["counts"].Findings, finding => Assert.Equal(Severity.Note, finding.Severity));
    }

    [Fact]
    public void A_column_of_lists_does_not_decide_the_counts_decimal_mark()
    {
        Assert.Matches("column 'count'.*'reaches'.*'decimal: point'", Run("list-column-flips-thousands").Refused());

        var settled = space.Run("pipeline.yaml", "counts.decimal=point");
        Assert.Equal([17_190], settled.Table("auc", "auc").Numbers("trapezoidal"));
    }

    [Fact]
    public void Files_from_write_table_are_read()
    {
        var run = Run("r-write-table").Succeeded();

        Assert.All(run.Manifest.Stages, stage =>
            Assert.Equal([10, double.NaN, 30], run.Table(stage.Id, "data").Numbers("count"))
        );
        Assert.Equal(["Bear", "Elk", "Alder"], run.Table("row_names", "data").Texts("row_name"));
        Assert.Equal("6\" deep", run.Table("inches", "data").Texts("note")[0]);
    }

    [Fact]
    public void A_header_that_starts_with_a_comment_sign_can_be_renamed_as_it_is_written()
    {
        space.Write("in.csv", "# fish,day\n5,200\n7,210\n");

        var run = space.RunText("stages: { in: { uses: ingest, with: { file: in.csv, rename: { '# fish': n } } } }");

        Assert.Equal([5, 7], run.Succeeded().Table("in", "data").Numbers("n"));
    }

    [Fact]
    public void A_pipeline_with_a_no_break_space_runs() => Run("yaml-no-break-space").Succeeded();

    private Finished Run(string folder)
    {
        space.CopyIn(Repository.File($"tests/Inputs/{folder}"), ".");
        return space.Run("pipeline.yaml");
    }
}
