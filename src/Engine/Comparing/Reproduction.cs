using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

/// <summary>How well a rerun's table matches the original's, from best to worst.</summary>
internal enum Agreement
{
    Identical,
    WithinError,
    Different,
}

/// <summary>The verdict on one table of a rerun, or on what its stage said of its tables.</summary>
internal sealed record TableAgreement(string Stage, string Table, Agreement Agreement, string? Note);

/// <summary>Sets each table of a run beside the same table from a rerun.</summary>
internal sealed class Reproduction(Manifest original, Store originalStore, Manifest rerun, Store rerunStore)
{
    /// <summary>
    /// In Monte Carlo errors. It is wider than a diff's limit, because one chance excess among a thousand estimates
    /// would fail the whole run.
    /// </summary>
    private const double Limit = 4.5;

    private readonly Lineage rerunLineage = new(rerun);

    /// <summary>By stage id, the worst agreement among the tables of each stage that has been judged.</summary>
    private readonly Dictionary<string, Agreement> stageAgreements = [];

    /// <summary>Results do not depend on the number of threads.</summary>
    private bool IsSameSystem => original.Machine with { Threads = 0 } == rerun.Machine with { Threads = 0 };

    public static Agreement Worst(IEnumerable<Agreement> agreements) =>
        agreements.DefaultIfEmpty(Agreement.Identical).Max();

    public List<TableAgreement> Judge()
    {
        var agreements = new List<TableAgreement>();
        foreach (var stage in original.Stages.Where(stage => stage.IsFinished))
            agreements.AddRange(JudgeStage(new StagePair(stage, rerunLineage.Find(stage.Id)!)));
        return agreements;
    }

    /// <summary>Whether the stage had the same code, settings, seed and inputs both times.</summary>
    private static bool HasSameKey(StagePair stage) => stage.Before.Key?.Hash == stage.After.Key?.Hash;

    private static bool HasSameCode(StagePair stage)
    {
        var before = stage.Before.Key?.Code;
        return before is not null
            && before.All(plugin => stage.After.Key!.Code.GetValueOrDefault(plugin.Key) == plugin.Value);
    }

    private static bool HasSameAnswer(StagePair stage)
    {
        return Statements(stage.Before).SequenceEqual(Statements(stage.After))
            && Estimates(stage.Before).SequenceEqual(Estimates(stage.After));

        static IReadOnlyList<string> Statements(StageRecord record) => record.Conclusion?.Statements ?? [];
        static IReadOnlyList<Estimate> Estimates(StageRecord record) => record.Conclusion?.Estimates ?? [];
    }

    private static bool HasSameFindings(StagePair stage)
    {
        return Kinds(stage.Before).SequenceEqual(Kinds(stage.After));

        static IEnumerable<string> Kinds(StageRecord record) =>
            record.Findings.Select(finding => $"{finding.Severity} {finding.Code}").Order(StringComparer.Ordinal);
    }

    /// <summary>Judges two tables whose hashes differ. Null if the tables alone cannot settle it.</summary>
    private static Verdict? JudgeByValues(string name, Table before, Table after)
    {
        var lost = before.Columns.FirstOrDefault(column => after.Find(column.Name) is null);
        if (lost is not null)
            return new Verdict(Agreement.Different, $"the rerun has no column '{lost.Name}'");

        var originalColumns = new Table(before.Columns.Select(column => after.Find(column.Name)!));
        if (Hashes.Of(originalColumns) == Hashes.Of(before))
            return new Verdict(Agreement.Identical, "the rerun has more columns");

        var hasOwnErrors = before.Find("mcse") is not null && before.Find("mean") is not null;
        if (name != StoredEstimates.Table && hasOwnErrors && HasSameLabels(before, after))
            return JudgeByRows(before, after);
        return null;
    }

    /// <summary>Whether the tables' rows are about the same things, as their text and whole numbers tell.</summary>
    private static bool HasSameLabels(Table before, Table after)
    {
        if (before.RowCount != after.RowCount)
            return false;

        foreach (var column in before.Columns.Where(column => column.Type is ColumnType.Text or ColumnType.Integer))
        {
            var other = after.Find(column.Name)!;
            if (Enumerable.Range(0, before.RowCount).Any(row => column.Text(row) != other.Text(row)))
                return false;
        }

        return true;
    }

    private static Verdict JudgeByRows(Table before, Table after)
    {
        var beyond = 0;
        for (var row = 0; row < before.RowCount; row++)
        {
            var move = Move.Of(stage: "", StoredEstimates.InRow(before, row), StoredEstimates.InRow(after, row), Limit);
            if (move.IsNotable)
                beyond++;
        }

        if (beyond == 0)
            return new Verdict(Agreement.WithinError, "in every row");

        var rows = Words.Count(before.RowCount, "row");
        return new Verdict(Agreement.Different, $"{beyond} of {rows} beyond Monte Carlo error");
    }

    private List<TableAgreement> JudgeStage(StagePair stage)
    {
        var id = stage.Before.Id;
        var stageVerdict = new Lazy<Verdict>(() => JudgeByStage(stage));
        var agreements = new List<TableAgreement>();
        foreach (var artifact in stage.Before.Artifacts)
        {
            var verdict = JudgeTable(stage, artifact) ?? stageVerdict.Value;
            agreements.Add(new TableAgreement(id, artifact.Table, verdict.Agreement, verdict.Note));
        }

        stageAgreements[id] = Worst(agreements.Select(table => table.Agreement));
        if (stageAgreements[id] == Agreement.Identical && HasSameKey(stage))
        {
            const string Note = "the same code and tables must give the same";
            foreach (var part in DifferingCommentary(stage))
                agreements.Add(new TableAgreement(id, part, Agreement.Different, Note));
        }

        return agreements;
    }

    /// <summary>Null if the table differs and has no Monte Carlo errors of its own to be judged by.</summary>
    private Verdict? JudgeTable(StagePair stage, ArtifactRecord artifact)
    {
        var remade = stage.After.Artifacts.FirstOrDefault(made => made.Table == artifact.Table);
        if (remade is null)
        {
            var error = stage.After.Errors.Count > 0 ? stage.After.Errors[0] : "";
            return new Verdict(Agreement.Different, $"the rerun did not make it. {error}".TrimEnd());
        }

        if (remade.ContentHash == artifact.ContentHash)
            return new Verdict(Agreement.Identical, Note: null);

        // Only a plugin that calls the system's own maths has an excuse, and then only on another system.
        if (HasSameKey(stage) && IsSameSystem)
        {
            return new Verdict(
                Agreement.Different,
                "the same code, settings, seed and inputs must give the same values"
            );
        }

        var before = originalStore.ReadTable(artifact.Sha256);
        var after = rerunStore.ReadTable(remade.Sha256);
        return JudgeByValues(artifact.Table, before, after);
    }

    /// <summary>
    /// The verdict on the tables that have no errors of their own. They go by their stage's estimates, or else by its
    /// inputs if the same code made them.
    /// </summary>
    private Verdict JudgeByStage(StagePair stage)
    {
        var moves = Move.Between(stage.Before, originalStore, stage.After, rerunStore, Limit).ToList();
        var changed = moves.Where(move => move.IsNotable).Select(move => move.Label).ToList();
        if (changed.Count > 0)
            return new Verdict(Agreement.Different, $"{Words.List(changed)} changed");
        if (moves.Exists(move => move.Movement == Movement.Within))
            return new Verdict(Agreement.WithinError, "judged by the stage's estimates");

        var sources = rerunLineage.Sources(stage.After);
        var inputAgreement = Worst(sources.Select(source => stageAgreements.GetValueOrDefault(source.Id)));
        if (inputAgreement == Agreement.WithinError && HasSameCode(stage))
            return new Verdict(Agreement.WithinError, "the same code made it from inputs that agree");
        return new Verdict(Agreement.Different, "it has no Monte Carlo error to be judged by");
    }

    /// <summary>Which parts differ of what a stage said about its tables.</summary>
    private IEnumerable<string> DifferingCommentary(StagePair stage)
    {
        if (!HasSameAnswer(stage))
            yield return "(answer)";
        if (!HasSameFindings(stage))
            yield return "(findings)";

        // The program draws the figures, so they are compared only if it too is the same.
        var isSameProgram = original.Program.Hash == rerun.Program.Hash;
        if (isSameProgram && !stage.Before.Figures.SequenceEqual(stage.After.Figures))
            yield return "(figures)";
    }

    /// <summary>An agreement, and the reason for it.</summary>
    private sealed record Verdict(Agreement Agreement, string? Note);
}
