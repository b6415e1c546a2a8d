using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands.Audit;

internal sealed class TraceCommand : PipelineCommand
{
    private readonly Argument<string> subject = new("RUN|FILE")
    {
        Description = "A run, with a stage and a parameter. Or a file alone.",
    };
    private readonly Argument<string?> stage = new("STAGE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The stage that made the estimate.",
    };
    private readonly Argument<string?> parameter = new("PARAMETER")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The estimate's name.",
    };

    public TraceCommand()
        : base(
            "trace",
            "Show the stages, settings, code and files behind an estimate, or the runs that made or used a file."
        )
    {
        Add(subject);
        Add(stage);
        Add(parameter);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var first = arguments.GetRequiredValue(subject);
        if (arguments.GetValue(stage) is null && File.Exists(first))
            return TraceFile(arguments, first);
        if (arguments.GetValue(stage) is not { } id || arguments.GetValue(parameter) is not { } name)
            throw new PipelineException(
                first,
                "name a file that exists, or a run, a stage and a parameter, as in 'pipeline trace latest posterior msy'."
            );

        var trace = Engine.Audit.Trace.Of(Manifest(arguments, first), Store(arguments), id, name);
        if (WantsJson(arguments))
            Screen.Json(trace);
        else
            Print(trace);
        return ExitCode.Done;
    }

    private static void Print(Engine.Audit.Trace trace)
    {
        var row = Digits.Row(trace.Estimate);
        Screen.Line(
            $"{row[0]} = {row[1] ?? "no estimate"} {row[6]}".TrimEnd()
                + (
                    row[2] is null && row[3] is null
                        ? ""
                        : $", 95% interval {row[2] ?? "no limit"} to {row[3] ?? "no limit"}"
                )
                + (row[4] is null ? "" : $", Monte Carlo error {row[4]}")
        );
        Fact("stored as", $"{trace.Estimate.Value} in {trace.Table.Path}, sha256 {trace.Table.Sha256}");
        Fact("run", $"{trace.RunId}, manifest_hash {trace.ManifestHash}");
        Fact("pipeline", $"{trace.Pipeline.File}, sha256 {trace.Pipeline.Sha256}, seed {trace.Pipeline.Seed}");
        Fact("commit", trace.Pipeline.GitCommit);
        Fact("overrides", string.Join(' ', trace.Pipeline.Overrides));
        Fact("program", $"{trace.Program.Version}, hash {trace.Program.Hash}");
        foreach (var link in trace.Chain)
        {
            Screen.Line($"\n{link.Id} ({link.Uses})");
            Fact("needs", string.Join(", ", link.Needs.Select(port => $"{port.Key}: {string.Join(' ', port.Value)}")));
            Fact(
                "settings",
                string.Join(
                    ", ",
                    SettingsJson
                        .Flatten(link.Settings)
                        .Where(setting => setting.Key != "source")
                        .Select(setting => $"{setting.Key}: {setting.Value}")
                )
            );
            Fact("seed", link.Seed);
            foreach (var code in link.Code)
                Fact("code", $"{code.Name} {code.Version}, hash {code.Hash}");
            foreach (var input in link.Inputs)
                Fact("file", $"{input.Path}, {Words.Count(input.Bytes, "byte")}, sha256 {input.Sha256}");
            Fact("source", link.Inputs.Count > 0 ? link.Source ?? "none is declared" : null);
            foreach (var finding in link.Findings)
                Fact(RunWords.Lower(finding.Severity), finding.Message);
        }
    }

    private static void Fact(string label, string? text)
    {
        if (!string.IsNullOrEmpty(text))
            Screen.Paragraph($"  {label, -11}", text);
    }

    private ExitCode TraceFile(ParseResult arguments, string path)
    {
        var sha256 = Hashes.OfFile(path);
        var uses = Engine.Audit.Trace.Uses(Store(arguments), sha256).ToList();
        if (WantsJson(arguments))
            Screen.Json(new { Sha256 = sha256, Runs = uses });
        else if (uses.Count == 0)
            Screen.Line(
                $"No run in {LoadedFile.Show(Store(arguments).Root)} made or used this file as it now is (sha256 {sha256})."
            );
        else
            Screen.Grid(
                ["run", "pipeline", "role", "as"],
                uses.Select(use => new[] { use.RunId, use.Pipeline, use.Role, use.As })
            );
        return ExitCode.Done;
    }
}
