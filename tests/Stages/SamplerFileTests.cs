using System.Globalization;
using System.Security.Cryptography;
using CsCheck;
using Pipeline.Formats;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Samplers;
using Pipeline.Stages.Ingest;

namespace Pipeline.Tests.Stages;

/// <summary>The files of CmdStan and JAGS go into <c>diagnostics</c> as they are. All draws are simulated.</summary>
public sealed class SamplerFileTests : IDisposable
{
    private const string Header = "lp__,accept_stat__,divergent__,r,R,theta.1.1,theta.1.2";

    private const string TwoChains = """
        stages:
          in: { uses: ingest, with: { file: a.csv, chain_files: [b.csv] } }
          checks: { uses: diagnostics, needs: { draws: in }, with: { max_rhat: null, min_ess: null } }
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Chains_that_are_appended_are_diagnosed_without_their_comments()
    {
        space.CopyIn(Repository.File("tests/Inputs/cmdstan-output"), ".");

        var run = space.Run("pipeline.yaml").Succeeded();

        var draws = run.Table("stan", "data");
        Assert.Equal([.. Enumerable.Repeat(1.0, 20), .. Enumerable.Repeat(2.0, 20)], draws.Numbers("chain"));
        Assert.Equal([-1.1589, -0.0478], [draws.Numbers("mu")[0], draws.Numbers("mu")[^1]]);
        Assert.Equal(["lp__", "mu"], run.Table("checks", "diagnostics").Texts("parameter"));
    }

    [Fact]
    public void JAGS_files_give_what_coda_reads_from_them_and_each_is_hashed()
    {
        space.CopyIn(Repository.File("tests/Inputs/jags-coda"), ".");

        var run = space.Run("pipeline.yaml").Succeeded();

        var expected = Repository.Csv(space.PathOf("read_by_coda.csv"));
        var draws = run.Table("jags", "data");
        Assert.Equal(expected.Columns.Select(column => column.Name), draws.Columns.Select(column => column.Name));
        Assert.All(expected.Columns, column => Assert.Equal(expected.Numbers(column.Name), draws.Numbers(column.Name)));
        Assert.Equal(6, run.Table("checks", "diagnostics").RowCount);

        var files = Directory.GetFiles(space.Folder, "CODA*.txt");
        var hashes = files.Select(file => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file))));
        Assert.Equal(hashes.Order(), run.Manifest.Inputs.Select(input => input.Sha256).Order());
        ManifestSchema.Check(run);
    }

    [Fact]
    public void Parameters_that_differ_by_case_are_two_and_either_can_be_renamed()
    {
        space.CopyIn(Repository.File("tests/Inputs/draws-differ-by-case"), ".");
        File.AppendAllText(
            space.PathOf("pipeline.yaml"),
            "  checks: { uses: diagnostics, needs: { draws: plain }, with: { max_rhat: null, min_ess: null } }\n"
        );

        var run = space.Run("pipeline.yaml").Succeeded();

        Assert.Equal(["r", "R"], run.Table("checks", "diagnostics").Texts("parameter"));
        Assert.Equal(-0.6309, run.Table("renamed", "data").Numbers("r")[0]);
        Assert.Equal(11.5229, run.Table("renamed", "data").Numbers("recruits")[0]);
    }

    [Fact]
    public void A_rename_takes_only_the_header_that_it_spells_and_other_parameters_keep_their_names() =>
        Gen.Select(Gen.Shuffle("ab Ab aB AB K".Split(' ')), Gen.Int[0, 4])
            .Holds(
                sample =>
                {
                    var (headers, renamed) = sample;
                    var rename = new Dictionary<string, string> { [headers[renamed]] = "new" };

                    var names = new ColumnNames(["Chain", .. headers], rename, keepsCase: false);

                    Assert.Equal(
                        headers.Select((header, i) => i == renamed ? "new" : header),
                        headers.Select(names.Of)
                    );
                    Assert.Equal("chain", names.Of("Chain"));
                },
                cases: 50
            );

    [Fact]
    public void Only_the_draws_after_the_warm_up_are_read_whatever_the_thinning() =>
        Gen.Select(Gen.Int[0, 12], Gen.Int[1, 12], Gen.Int[1, 5], Property.OneOf("0", "1", "false", "true"), Gen.Bool)
            .Select(Property.OneOf("\n", "\r\n"))
            .Holds(sample =>
            {
                var ((warmUp, samples, thin, saves, isMarked), lineEnd) = sample;
                var run = new StanRun(warmUp, samples, thin, saves) { IsMarked = isMarked };
                var reading = new Reading();

                var chain = StanCsv.Read(run.Text().ReplaceLineEndings(lineEnd), reading);

                Assert.Equal(run.Kept(samples).Select(i => (double)i), chain.Draws.Select(draw => draw.Values[3]));
                Assert.DoesNotContain(reading.Findings, finding => finding.Code == "unfinished-chain");
            });

    [Fact]
    public void A_file_cut_at_any_point_gives_only_whole_draws_and_a_warning()
    {
        var text = new StanRun(WarmUp: 3, Samples: 12, Thin: 1, Saves: "true").Text();
        var whole = StanCsv.Read(text, new Reading()).Draws;
        var afterFirstDraw = text.IndexOf('\n', text.IndexOf("\n-1,0.9,0,0,", StringComparison.Ordinal) + 1) + 1;
        var beforeLastDraw = text.IndexOf("\n-1,0.9,0,11,", StringComparison.Ordinal);

        for (var length = afterFirstDraw; length <= beforeLastDraw; length++)
        {
            var reading = new Reading();
            var draws = StanCsv.Read(text[..length], reading).Draws;

            Assert.Equal(whole.Take(draws.Count).Select(draw => draw.Values), draws.Select(draw => draw.Values));
            Assert.Contains(reading.Findings, finding => finding.Code == "unfinished-chain");
        }
    }

    [Fact]
    public void Each_quantity_of_a_CODA_chain_is_read_at_the_iterations_that_all_share() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[0, 2])
            .Array[1, 4]
            .Holds(
                monitors =>
                {
                    var traces = monitors.Select(monitor => Iterations(monitor.Item1, 6 * monitor.Item2)).ToArray();
                    var ends = traces.Select((_, i) => traces.Take(i + 1).Sum(trace => trace.Length)).ToArray();
                    var index = traces.Select((trace, i) => $"p[{i}]\t{ends[i] - trace.Length + 1} {ends[i]}\r\n");
                    var lines = traces.SelectMany((trace, i) => trace.Select(at => $"{at}  {1000 * i + at}\n"));
                    var reading = new Reading();

                    var chain = CodaChain.Read(string.Concat(lines), CodaIndex.Read(string.Concat(index)), reading);

                    var shared = Iterations(1, 0).Where(at => traces.All(trace => trace.Contains(at))).ToArray();
                    var values = shared.Select(at => traces.Select((_, i) => 1000.0 * i + at).ToArray());
                    Assert.Equal(values, chain.Draws.Select(draw => draw.Values));
                    Assert.Equal(traces.Any(trace => trace.Length > shared.Length), reading.Findings.Count > 0);

                    static int[] Iterations(int thin, int start) =>
                        [.. Enumerable.Range(start, 30 - start).Where(at => at % thin == 0)];
                },
                cases: 100
            );

    [Theory]
    [InlineData("inf", double.PositiveInfinity)]
    [InlineData("+inf", double.PositiveInfinity)]
    [InlineData("-inf", double.NegativeInfinity)]
    [InlineData("NaN", double.NaN)]
    [InlineData("-nan", double.NaN)]
    [InlineData("NA", double.NaN)]
    [InlineData("1.234", 1.234)]
    [InlineData("4.1e-103", 4.1e-103)]
    public void A_samplers_number_needs_no_guess(string text, double expected) =>
        Assert.Equal(expected, SampledValue.Parse(text, 1, "mu"));

    [Fact]
    public void Divergences_count_only_after_the_warm_up_and_an_array_can_be_ignored()
    {
        var first = new StanRun(WarmUp: 5, Samples: 12, Thin: 1, Saves: "1");
        space.Write("a.csv", first.Text());
        space.Write("b.csv", (first with { Offset = 0.5, Divergent = [3, 7] }).Text());

        var run = space.RunText(TwoChains, "checks.ignore=[theta, lp__]").Succeeded();

        Assert.Equal(["r", "R"], run.Table("checks", "diagnostics").Texts("parameter"));
        Assert.Contains("2 of 24 draws came from a divergent transition: 2 in chain 2.", Only(run, "divergences"));
        Assert.Empty(run.Findings("checks", "identical-chains"));
        Assert.Contains("b.csv: the saved warm-up, of 5 draws", run.Findings("in", "warm-up")[1]);
    }

    [Fact]
    public void A_chain_that_is_given_twice_is_no_second_chain()
    {
        var text = new StanRun(WarmUp: 5, Samples: 12, Thin: 1, Saves: "1").Text();
        space.Write("a.csv", text);
        space.Write("b.csv", text);

        var run = space.RunText(TwoChains).Succeeded();

        Assert.Contains("chains 1 and 2 have the same draws", Only(run, "identical-chains"));
        Assert.Empty(run.Findings("checks", "divergences"));
    }

    [Theory]
    [InlineData("#\nlp__,a\n1,2\n", "#\nlp__,b\n1,2\n", "b.csv: its columns differ from the first chain's, in 'b' and")]
    [InlineData("#\nlp__,a\n1,2\n", "#\nlp__,a\n1,x\n", "b.csv, row 3, column 'a': 'x' is not a number")]
    [InlineData("#\nlp__,a\n1,2\n#\nlp__,a\n1,2\n", "", "a.csv, row 5: a second chain begins here")]
    [InlineData("# method = variational\nlp__,a\n0,2\n", "", "holds no Markov chain")]
    [InlineData("mu 1 2\n", "1 0.5\n", "b.csv: the file has 1 line, and the index lists 2")]
    [InlineData("mu 1 3\nsd 4 4\n", "1 5\n2 5\n1 6\n2 6\n", "b.csv, row 3: the iterations start again")]
    [InlineData("1 0.5\n2 0.6\n", "1 0.5\n", "'file' is neither a CODA index")]
    public void Files_that_are_not_one_fit_are_refused(string first, string second, string expected)
    {
        space.Write("a.csv", first);
        space.Write("b.csv", second);

        Assert.Contains(expected, space.RunText(TwoChains).Refused());
    }

    [Fact]
    public void A_chain_that_ended_in_its_warm_up_has_no_draws()
    {
        var text = new StanRun(WarmUp: 12, Samples: 12, Thin: 1, Saves: "1").Text();
        var warmUpOnly = text[..text.IndexOf("# Adaptation", StringComparison.Ordinal)];

        Assert.Throws<TableFormatException>(() => StanCsv.Read(warmUpOnly, new Reading()));
    }

    [Theory]
    [InlineData("lp__,mu\n1,2\n")]
    [InlineData("# method = optimize\nlp__,mu\n1,2\n")]
    [InlineData("# model = m\nlp__,mu,chain,draw\n1,2,1,1\n")]
    public void Other_tables_with_a_log_density_are_ordinary_CSV(string text) => Assert.False(StanCsv.Recognises(text));

    private static string Only(Finished run, string code) => Assert.Single(run.Findings("checks", code));

    /// <summary>A file laid out as CmdStan's guide describes. The parameter r holds each draw's iteration.</summary>
    private sealed record StanRun(int WarmUp, int Samples, int Thin, string Saves)
    {
        public bool IsMarked { get; init; } = true;

        public double Offset { get; init; }

        public int[] Divergent { get; init; } = [];

        public IEnumerable<int> Kept(int iterations) => Enumerable.Range(0, iterations).Where(i => i % Thin == 0);

        public string Text()
        {
            var warmUp = Saves is "1" or "true" ? Kept(WarmUp).Select(i => Row(-1 - i, isDivergent: true)) : [];
            string[] adaptation = IsMarked ? ["# Adaptation terminated", "# Step size = 0.8", "# 0.5, 1.5"] : [];
            string[] lines =
            [
                "# method = sample (Default)",
                $"#     num_samples = {Samples}",
                $"#     num_warmup = {WarmUp}",
                $"#     save_warmup = {Saves}",
                $"#     thin = {Thin} (Default)",
                "#         metric_file =  (Default)",
                "# id = 1 (Default)",
                Header,
                .. warmUp,
                .. adaptation,
                .. Kept(Samples).Select(i => Row(i, Divergent.Contains(i))),
                "# ",
                "#  Elapsed Time: 0.005 seconds (Warm-up)",
                "",
            ];
            return string.Join('\n', lines);
        }

        private string Row(int iteration, bool isDivergent) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"-1,0.9,{(isDivergent ? 1 : 0)},{iteration},{iteration * 7 % 5 + Offset},{iteration % 3},12.125"
            );
    }
}
