using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Formats.Columnar;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Engine;

/// <summary>The edits that someone might make to a run's record.</summary>
internal static class Forgery
{
    /// <summary>Fits the mean of each group in values.csv. A gate fails any that is over 1,000.</summary>
    public const string Levels = """
        report: [posterior]
        stages:
          values: { uses: ingest, with: { file: values.csv } }
          level: { uses: test.level, needs: { values: values }, with: { mean: { uniform: [0, 10000] } }, for_each: group }
          posterior: { uses: mcmc, needs: { model: level } }
          checks: { uses: test.ceiling, needs: { estimates: posterior }, with: { highest: 1000 } }
          all: { uses: gather, needs: { stages: posterior } }
        """;

    public static Manifest WithStage(this Manifest run, string id, Func<StageRecord, StageRecord> edit)
    {
        Assert.Contains(run.Stages, stage => stage.Id == id);
        return run with { Stages = [.. run.Stages.Select(stage => stage.Id == id ? edit(stage) : stage)] };
    }

    public static Manifest AsSuccess(this Manifest run) => run with { Status = RunStatus.Succeeded, ExitCode = 0 };

    /// <summary>The record, claiming to be from other code.</summary>
    public static Manifest Claiming(this Manifest run, string version)
    {
        return run with { Program = Other(run.Program), Plugins = [.. run.Plugins.Select(Other)] };

        CodeRecord Other(CodeRecord code) => code with { Hash = Hashes.Of("other", code.Name), Version = version };
    }

    public static StageRecord Saying(this StageRecord stage, params string[] statements) =>
        stage with
        {
            Conclusion = new Conclusion(statements, stage.Conclusion?.Estimates ?? []),
        };

    public static StageRecord WithEstimates(this StageRecord stage, Func<Estimate, Estimate> edit) =>
        stage with
        {
            Conclusion = stage.Conclusion with { Estimates = [.. stage.Conclusion.Estimates.Select(edit)] },
        };

    /// <summary>Stores an edited copy of one of the stage's tables, and records that in its place.</summary>
    public static StageRecord WithTable(this StageRecord stage, string name, Store store, Func<Table, Table> edit)
    {
        var artifact = stage.Artifacts.Single(artifact => artifact.Table == name);
        var table = edit(store.ReadTable(artifact.Sha256));
        var file = ParquetTableWriter.Write(table);
        var forged = artifact with { Sha256 = Hashes.Of(file), ContentHash = Hashes.Of(table), Rows = table.RowCount };
        Directory.CreateDirectory(Path.GetDirectoryName(store.ObjectPath(forged.Sha256)));
        File.WriteAllBytes(store.ObjectPath(forged.Sha256), file);
        return stage with { Artifacts = [.. stage.Artifacts.Select(each => each == artifact ? forged : each)] };
    }

    public static Table Scaled(this Table table, string name, double factor) =>
        new(
            table.Columns.Select(column =>
                column.Name == name
                    ? Column.OfNumbers(name, column.ToNumbers().Select(value => value * factor))
                    : column
            )
        );

    /// <summary>Edits the text of a stored manifest, and seals it again.</summary>
    public static void Reseal(Store store, string runId, string old, string replacement)
    {
        var path = store.ManifestPath(runId);
        var seal = new RunHistory(store).Read(runId).ManifestHash;
        var text = File.ReadAllText(path);
        Assert.Contains(old, text);

        var blanked = text.Replace(old, replacement).Replace(seal, SealedJson.Blank);
        var newSeal = Hashes.Of(System.Text.Encoding.UTF8.GetBytes(blanked));
        File.WriteAllText(path, blanked.Replace(SealedJson.Blank, newSeal));
    }
}
