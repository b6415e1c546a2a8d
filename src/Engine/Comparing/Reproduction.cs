using Pipeline.Engine.Audit;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Comparing;

internal enum Agreement
{
    Identical,
    WithinError,
    Different,
}

internal sealed record TableAgreement(string Stage, string Table, Agreement Agreement, string? Note);

/// <summary>Sets each table of a run beside the same table from a rerun.</summary>
internal sealed class Reproduction(Manifest original, Store originalStore, Manifest rerun, Store rerunStore)
{
    /// <summary>Wider than a diff's limit, because one chance excess among a thousand estimates would fail the whole run.</summary>
    private const double Limit = 4.5;

    private readonly Lineage again = new(rerun);
    private readonly Dictionary<string, Agreement> stages = [];

    public List<TableAgreement> Judge()
    {
        var all = new List<TableAgreement>();
        foreach (var stage in original.Stages.Where(stage => stage.IsFinished))
        {
            var other = again.Find(stage.Id)!;
            var basis = new Lazy<(Agreement, string)>(() => Basis(stage, other));
            var tables = stage.Artifacts.Select(artifact => Judge(stage, artifact, other, basis)).ToList();
            stages[stage.Id] = tables.Select(table => table.Agreement).DefaultIfEmpty().Max();
            all.AddRange(tables);
            if (stages[stage.Id] == Agreement.Identical && stage.Key?.Hash == other.Key?.Hash)
                all.AddRange(
                    Misstated(stage, other)
                        .Select(part => new TableAgreement(
                            stage.Id,
                            part,
                            Agreement.Different,
                            "the same code and tables must give the same"
                        ))
                );
        }

        return all;
    }

    private static (Agreement, string) ByRows(Table old, Table current)
    {
        var off = StoredEstimates
            .Rows(old)
            .Zip(StoredEstimates.Rows(current), (a, b) => Move.Of("", a, b, Limit))
            .Count(move => move.IsNotable);
        return off == 0
            ? (Agreement.WithinError, "in every row")
            : (Agreement.Different, $"{off} of {Words.Count(old.RowCount, "row")} beyond Monte Carlo error");
    }

    private static bool HasSameLabels(Table old, Table current) =>
        old.RowCount == current.RowCount
        && old.Columns.Where(column => column.Type is ColumnType.Text or ColumnType.Integer)
            .All(column =>
                Enumerable.Range(0, old.RowCount).All(row => column.Text(row) == current.Find(column.Name)!.Text(row))
            );

    /// <summary>What a stage said of its tables. The program draws the figures, so they are compared only if it too is the same.</summary>
    private IEnumerable<string> Misstated(StageRecord stage, StageRecord other)
    {
        if (
            !(stage.Conclusion?.Statements ?? []).SequenceEqual(other.Conclusion?.Statements ?? [])
            || !(stage.Conclusion?.Estimates ?? []).SequenceEqual(other.Conclusion?.Estimates ?? [])
        )
            yield return "(answer)";
        if (!Findings(stage).SequenceEqual(Findings(other)))
            yield return "(findings)";
        if (original.Program.Hash == rerun.Program.Hash && !stage.Figures.SequenceEqual(other.Figures))
            yield return "(figures)";

        static IEnumerable<string> Findings(StageRecord said) =>
            said.Findings.Select(finding => $"{finding.Severity} {finding.Code}").Order(StringComparer.Ordinal);
    }

    private TableAgreement Judge(
        StageRecord stage,
        ArtifactRecord artifact,
        StageRecord other,
        Lazy<(Agreement, string)> basis
    )
    {
        var (agreement, note) = other.Artifacts.FirstOrDefault(made => made.Table == artifact.Table) switch
        {
            null => (
                Agreement.Different,
                $"the rerun did not make it. {other.Errors.FirstOrDefault(_ => true)}".TrimEnd()
            ),
            var made when made.ContentHash == artifact.ContentHash => (Agreement.Identical, null),

            // Only a plugin that calls the system's own maths has an excuse, and then only on another system.
            _ when stage.Key?.Hash == other.Key?.Hash
                    && original.Machine with { Threads = 0 } == rerun.Machine with { Threads = 0 } => (
                Agreement.Different,
                "the same code, settings, seed and inputs must give the same values"
            ),
            var made => Compare(
                artifact.Table,
                originalStore.ReadTable(artifact.Sha256),
                rerunStore.ReadTable(made.Sha256),
                basis
            ),
        };
        return new TableAgreement(stage.Id, artifact.Table, agreement, note);

        static (Agreement, string?) Compare(string name, Table old, Table current, Lazy<(Agreement, string)> basis) =>
            old.Columns.FirstOrDefault(column => current.Find(column.Name) is null) is { } lost
                ? (Agreement.Different, $"the rerun has no column '{lost.Name}'")
            : Hashes.Of(new Table(old.Columns.Select(column => current.Find(column.Name)!))) == Hashes.Of(old)
                ? (Agreement.Identical, "the rerun has more columns")
            : name != StoredEstimates.Table
            && old.Find("mcse") is not null
            && old.Find("mean") is not null
            && HasSameLabels(old, current)
                ? ByRows(old, current)
            : basis.Value;
    }

    /// <summary>A table with no errors of its own goes by its stage's estimates, or by its inputs if the same code made it.</summary>
    private (Agreement, string) Basis(StageRecord stage, StageRecord other)
    {
        var moves = Move.Between(stage, originalStore, other, rerunStore, Limit).ToList();
        if (moves.Where(move => move.IsNotable).Select(move => move.Label).ToList() is { Count: > 0 } moved)
            return (Agreement.Different, $"{Words.List(moved)} changed");
        if (moves.Exists(move => move.Movement == Movement.Within))
            return (Agreement.WithinError, "judged by the stage's estimates");

        var inputs = again.Sources(other).Select(source => stages.GetValueOrDefault(source.Id)).DefaultIfEmpty().Max();
        return
            inputs == Agreement.WithinError
            && stage.Key?.Code.All(code => other.Key!.Code.GetValueOrDefault(code.Key) == code.Value) == true
            ? (Agreement.WithinError, "the same code made it from inputs that agree")
            : (Agreement.Different, "it has no Monte Carlo error to be judged by");
    }
}
