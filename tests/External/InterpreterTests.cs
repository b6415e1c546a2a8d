using Pipeline.Engine.External.Scripts;
using Pipeline.Numerics.Randomness;
using Pipeline.Sdk.Findings;

namespace Pipeline.Tests.External;

/// <summary>Scripts under the real R, JAGS and Python.</summary>
public sealed class InterpreterTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void The_starter_agrees_with_least_squares_and_records_its_packages_and_picture()
    {
        Tools.RequireR("rjags", "jsonlite");
        space.WithPipelines();
        File.Move(space.PathOf("r-script.yaml"), space.PathOf("p.yaml"));

        var run = space.RunAllowed().Succeeded();

        // Under flat priors the slope's posterior is centred on the regression of log(R / S) on S.
        var broods = run.Table("broods", "data");
        var spawners = broods.Numbers("spawners");
        var logRatios = broods.Numbers("recruits").Zip(spawners, (r, s) => Math.Log(r / s)).ToArray();
        var (_, slope) = MathNet.Numerics.Fit.Line(spawners, logRatios);
        var beta = run.Estimate("fit", "beta");
        Assert.Equal(-slope, beta["mean"], 4 * beta["mcse"]);

        // At the most yield, one more spawner brings just one more recruit.
        Assert.All(run.Table("fit", "draws").Rows(), draw =>
        {
            var meanAlpha = draw["alpha"] * Math.Exp(draw["sigma"] * draw["sigma"] / 2);
            var density = draw["beta"] * draw["smsy"];
            Assert.Equal(1, meanAlpha * Math.Exp(-density) * (1 - density), 1e-9);
        });
        Assert.Equal(["data-caveat"], run["fit"].StandingReasons.Select(reason => reason.Code));
        Assert.Matches(@"^\d+[-.]\d+", run["fit"].Script.Packages["rjags"]);
        Assert.Matches(@"version \d\.\d", run["fit"].Script.Interpreter);
        Assert.Equal("fit/pictures/ricker-curve.png", run["fit"].Figures[0].Path);
    }

    [Fact]
    public void The_manuals_example_runs_as_it_is_written()
    {
        Tools.RequireR("jsonlite");
        var page = File.ReadAllText(Repository.File("docs/scripts.md"));
        string Block(string language) => page.Split($"```{language}\n")[1].Split("```")[0];
        space.WithPipelines();
        space.Write("fit.R", Block("r"));
        space.Write("p.yaml", Block("yaml"));

        var run = space.RunAllowed().Succeeded();

        var broods = run.Table("table", "data").Rows().Where(row => row["year"] >= 1995).ToList();
        var logRatios = broods.Select(row => Math.Log(row["recruits"] / row["spawners"]));
        var (intercept, _) = MathNet.Numerics.Fit.Line([.. broods.Select(row => row["spawners"])], [.. logRatios]);
        Assert.Equal(intercept, run.Estimate("fit", "log_alpha")["estimate"], 1e-12);
        Assert.Single(run["fit"].Figures);
    }

    [Fact]
    public void R_reads_every_value_as_it_is()
    {
        Tools.RequireR();
        var random = new Seed(7).Open();
        var numbers = Enumerable.Range(0, 3000).Select(_ => Math.Exp(40 * random.NextUniform() - 20)).ToArray();
        space.Write(
            "in.csv",
            "x,name,stream\n" + string.Concat(numbers.Select(x => $"{x:R},\"=Þór, \"\"b\"\"\",12.10\n")) + ",-a,12.1\n"
        );
        Script(
            "fit.R",
            """
            given <- read.csv("inputs/given.csv", colClasses = c(stream = "character"))
            given$x <- sprintf("x%a", given$x)
            write.csv(given, "outputs/seen.csv", row.names = FALSE)
            """,
            "seen"
        );

        var seen = space.RunAllowed().Succeeded().Table("fit", "seen");

        Assert.Equal(numbers, seen.Texts("x").SkipLast(1).Select(FromHexadecimal));
        Assert.Equal("xNA", seen.Texts("x")[^1]);
        Assert.Equal(["=Þór, \"b\"", "-a"], seen.Texts("name").Distinct());
        Assert.Equal("12.10", seen.Find("stream").Label(0));
    }

    [Fact]
    public void R_is_seeded_but_its_workers_are_not_and_its_plots_and_warnings_are_kept()
    {
        Tools.RequireR();
        Script(
            "fit.R",
            """
            rm(list = ls())
            rscript <- file.path(R.home("bin"), "Rscript")
            worker <- function() system2(rscript, c("-e", shQuote("cat(runif(1))")), stdout = TRUE)
            ours <- runif(1)
            set.seed(as.integer(Sys.getenv("PIPELINE_SEED")))
            stopifnot(ours == runif(1), worker() != worker())
            suppressWarnings(as.numeric("quiet"))
            fit <- glm(c(0, 0, 1, 1) ~ I(1:4), family = binomial)
            plot(1:3)
            write.csv(data.frame(parameter = "a", estimate = length(splines::bs(1:5))), "outputs/estimates.csv")
            setwd("inputs")
            quit(status = 0)
            """
        );

        var run = space.RunAllowed().Succeeded();

        var warning = run.Findings("fit", "script-warning").Single();
        Assert.Contains("fitted probabilities numerically 0 or 1", warning);
        Assert.DoesNotContain("coercion", warning);
        Assert.Equal(Standing.Doubtful, run["fit"].Standing);
        Assert.Contains("splines", run["fit"].Script.Packages.Keys);
        Assert.Equal("fit/pictures/plot-1-01.png", run["fit"].Figures.Single().Path);
    }

    [Fact]
    public void An_error_in_R_is_shown_as_R_gave_it()
    {
        Tools.RequireR();
        Script("fit.R", "library(nosuchpackage)");

        Assert.Matches("there is no package called .nosuchpackage", space.RunAllowed().Errors);
    }

    [Fact]
    public void Python_imports_its_files_and_its_packages_and_warnings_are_kept()
    {
        Tools.Find("python3");
        space.Write("site-packages/fishy.py", "__version__ = '1.2.3'\n");
        space.Write("helper.py", "HALF = 0.5\n");
        Script(
            "fit.py",
            """
            import json, random, sys, warnings
            import helper
            sys.path.append("site-packages")
            import fishy
            assert random.random() == random.Random(json.load(open("settings.json"))["seed"]).random()
            warnings.warn("old", DeprecationWarning)
            warnings.warn("overflow in exp", RuntimeWarning)
            if __name__ == "__main__":
                with open("outputs/estimates.csv", "w") as out:
                    print(f"parameter,estimate\na,{helper.HALF}", file=out)
            """
        );

        var run = space.RunAllowed().Succeeded();

        Assert.Equal(0.5, run.Estimate("fit", "a")["estimate"]);
        Assert.StartsWith("Python 3", run["fit"].Script.Interpreter);
        Assert.Equal("1.2.3", run["fit"].Script.Packages["fishy"]);
        Assert.StartsWith("the script warned \"overflow in exp\".", run.Findings("fit", "script-warning").Single());
    }

    [Fact]
    public void The_newest_R_in_a_folder_is_found_by_its_number()
    {
        foreach (var version in new[] { "R-4.9.1", "R-4.10.0", "R-3.6.3", "R-devel" })
            Directory.CreateDirectory(space.PathOf(version));

        Assert.Equal("R-4.10.0", Path.GetFileName(Programs.VersionsOfRIn(space.Folder).First()));
    }

    [Fact]
    public void The_Rscript_that_would_start_a_shell_on_Windows_gives_way_to_the_one_behind_it()
    {
        var behind = space.Write(Path.Combine("bin", "x64", "Rscript.exe"), "");

        Assert.Equal(behind, Programs.WithoutFrontEnd(space.Write(Path.Combine("bin", "Rscript.exe"), "")));
    }

    /// <summary>Reads C's exact form of a double, such as x0x1.8p+1.</summary>
    private static double FromHexadecimal(string text)
    {
        var parts = text["x0x1".Length..].TrimStart('.').Split('p');
        var fraction = Convert.ToInt64(parts[0].PadRight(13, '0'), 16);
        var exponent = int.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture);
        return Math.ScaleB(1 + Math.ScaleB(fraction, -52), exponent);
    }

    private void Script(string name, string code, string output = "estimates")
    {
        space.Write(name, code);
        if (!File.Exists(space.PathOf("in.csv")))
            space.Write("in.csv", "a,b\n1,2\n");
        var files = name.EndsWith(".py", StringComparison.Ordinal) ? "[helper.py, site-packages/fishy.py]" : "[]";
        space.Write(
            "p.yaml",
            $$"""
            stages:
              given: { uses: ingest, with: { file: in.csv } }
              fit:
                uses: script
                needs: { given: given }
                with: { run: {{name}}, files: {{files}}, outputs: {{output}} }
            """
        );
    }
}
