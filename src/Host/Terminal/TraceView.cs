using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Reporting;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Terminal;

/// <summary>Prints what an estimate rests on, or the runs that a file had a part in.</summary>
internal static class TraceView
{
    private const int LabelWidth = 11;

    public static void PrintEstimate(Trace trace)
    {
        var pipeline = trace.Pipeline;
        var hasFailed = trace.Standing == Standing.Failed;
        Screen.Line(hasFailed ? $"{trace.Estimate.Parameter} FAILED, and is withheld." : Headline(trace.Estimate));
        PrintFact("standing", RunWords.Lower(trace.Standing));
        foreach (var reason in trace.StandingReasons)
            PrintFact("because", reason.Message);
        PrintFact("stored as", $"{trace.Estimate.Value} in {trace.Table.Path}, sha256 {trace.Table.Sha256}");
        PrintFact("run", $"{trace.RunId}, manifest_hash {trace.ManifestHash}");
        PrintFact("pipeline", $"{pipeline.File}, sha256 {pipeline.Sha256}, seed {pipeline.Seed}");
        PrintFact("commit", pipeline.GitCommit);
        PrintFact("overrides", string.Join(' ', pipeline.Overrides));
        PrintFact("program", $"{trace.Program.Version}, hash {trace.Program.Hash}");
        foreach (var link in trace.Chain)
            PrintLink(link);
    }

    public static void PrintUses(IReadOnlyList<FileUse> uses)
    {
        var grid = TextGrid.OfText("run", "pipeline", "role", "as");
        foreach (var use in uses)
            grid.AddRow(use.RunId, use.Pipeline, use.Role, use.As);
        grid.Print();
    }

    public static void PrintUnused(Store store, string sha256) =>
        Screen.Line($"No run in {LoadedFile.Show(store.Root)} made or used this file as it now is (sha256 {sha256}).");

    private static string Headline(Estimate estimate)
    {
        var text = EstimateText.Of(estimate);
        var value = text.Value ?? "no estimate";
        var headline = $"{text.Parameter} = {value} {text.Unit}".TrimEnd();
        if (text.Interval is not null)
            headline += $", 95% interval {text.Interval}";
        if (text.Mcse is not null)
            headline += $", Monte Carlo error {text.Mcse}";
        return headline;
    }

    private static void PrintLink(TraceLink link)
    {
        Screen.Line($"\n{link.Id} ({link.Uses})");
        PrintFact("standing", RunWords.Lower(link.Standing));
        PrintFact("needs", Needs(link));
        PrintFact("settings", Settings(link));
        PrintFact("seed", link.Seed);
        foreach (var code in link.Code)
            PrintFact("code", $"{code.Name} {code.Version}, hash {code.Hash}");
        foreach (var input in link.Inputs)
            PrintInput(input, isOfScript: link.Script is not null);
        if (link.Script is not null)
            PrintScript(link.Script);
        else if (link.Inputs.Count > 0)
            PrintFact("source", link.Source ?? "none is declared");
        foreach (var finding in link.Findings)
            PrintFact(RunWords.Lower(finding.Severity), finding.Message);
    }

    private static void PrintInput(InputRecord input, bool isOfScript)
    {
        var isScript = isOfScript && input.Setting == IScriptSettings.RunSetting;
        var label = isScript ? "script" : input.Fetched?.From ?? "file";
        var fetched = input.Fetched is null ? "" : $", {input.Fetched.Description}";
        PrintFact(label, $"{input.Path}{fetched}, {Words.Count(input.Bytes, "byte")}, sha256 {input.Sha256}");
    }

    private static void PrintScript(ScriptRecord script)
    {
        PrintFact("run by", script.Interpreter);
        PrintFact("packages", script.PackageList);
        if (script.Log is not null)
            PrintFact("log", $"{script.Log.Path}, sha256 {script.Log.Sha256}");
    }

    private static string Needs(TraceLink link)
    {
        var ports = link.Needs.Select(port => $"{port.Key}: {string.Join(' ', port.Value)}");
        return string.Join(", ", ports);
    }

    /// <summary>All but the declared source, which gets a line of its own.</summary>
    private static string Settings(TraceLink link)
    {
        var settings = SettingsJson.Flatten(link.Settings).Where(setting => setting.Key != "source");
        return string.Join(", ", settings.Select(setting => $"{setting.Key}: {setting.Value}"));
    }

    /// <summary>A fact with no text is left out.</summary>
    private static void PrintFact(string label, string? text)
    {
        if (!string.IsNullOrEmpty(text))
            Screen.Paragraph(Screen.Label(label, LabelWidth), text);
    }
}
