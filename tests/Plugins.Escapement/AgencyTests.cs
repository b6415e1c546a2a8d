namespace Pipeline.Tests.Plugins.Escapement;

public sealed class AgencyTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void Trapezoids_match_all_of_the_agencys_values()
    {
        var run = space
            .RunText(
                "stages: { counts: { uses: ingest }, "
                    + "area: { uses: escapement.auc, needs: { counts: counts }, with: { stream_life: 17.5 } } }",
                $"counts.file={SharedData.File("escapement/cook_inlet_counts.csv")}"
            )
            .Succeeded();

        var expected = Repository
            .Csv(SharedData.File("escapement/cook_inlet_auc.csv"))
            .Rename("agency_auc", "trapezoidal")
            .Rename("agency_fish_days", "fish_days");
        Assert.Equal(3128, expected.RowCount);
        Close.Tables(
            new(expected.Columns.Where(column => column.Name != "n_surveys")),
            run.Table("area", "auc"),
            ["stream", "species", "method", "year"],
            1e-8
        );
    }

    [Fact]
    public void At_the_weirs_the_areas_are_as_published_and_the_default_model_covers_the_totals()
    {
        var run = space
            .RunText(
                """
                stages:
                  counts: { uses: ingest, with: { filter: { method: aerial } } }
                  years: { uses: ingest, with: { rename: { l: stream_life, v: observer_efficiency } } }
                  run: { uses: escapement.model, needs: { counts: counts, years: years }, with: { pool_streams: true } }
                  posterior: { uses: mcmc, needs: { model: run }, with: { draws: 5000, thin: 6 } }
                  area: { uses: escapement.auc, needs: { counts: counts, years: years } }
                """,
                $"counts.file={SharedData.File("escapement/weir_stream_counts.csv")}",
                $"years.file={SharedData.File("escapement/weir_totals.csv")}"
            )
            .Succeeded();

        var (covered, error) = (0, 0.0);
        foreach (var weir in Repository.Csv(SharedData.File("escapement/weir_totals.csv")).Rows())
        {
            var label = $"{weir.Text("STREAM")} {weir.Text("YEAR")}";
            Close.Absolute(weir["TAUC_E"], run.Estimate("area", $"trapezoidal[{label}]")["estimate"], 1, label);
            Close.Relative(weir["GAUC_E"], run.Estimate("area", $"gaussian[{label}]")["estimate"], 1e-3, label);
            var ours = run.Estimate("posterior", $"escapement[{label}]");
            covered += ours["q2.5"] < weir["FENCE_COUNT"] && weir["FENCE_COUNT"] < ours["q97.5"] ? 1 : 0;
            error += Math.Abs(ours["estimate"] / weir["FENCE_COUNT"] - 1) / 11;
        }

        Assert.InRange(covered, 10, 11);
        Assert.InRange(error, 0, 0.156);
    }

    [Fact]
    public void Stream_life_is_fitted_as_R_fits_it()
    {
        space.Write(
            "l.csv",
            "date,life\n"
                + string.Concat(
                    new[] { 21.5, 17.0, 18.2, 13.1, 12.9, 9.4, 10.2 }.Select(
                        (life, i) => $"{PlainRun.Date(2001, 200 + 5 * i)},{life}\n"
                    )
                )
        );
        var run = space
            .RunText(
                "stages: { l: { uses: ingest, with: { file: l.csv } }, "
                    + "life: { uses: escapement.stream-life, needs: { lives: l } } }"
            )
            .Succeeded();

        // nls(life ~ phi1 * exp(-phi2 * seq(-15, 15, 5)))
        Close.Relative(14.0910719002, run.Estimate("life", "phi1")["estimate"], 1e-5);
        Close.Relative(0.0270728592, run.Estimate("life", "phi2")["estimate"], 1e-5);
        Close.Relative(0.5804669149, run.Estimate("life", "phi1")["sd"], 1e-4);
        Close.Relative(0.0039258105, run.Estimate("life", "phi2")["sd"], 1e-4);
    }
}
