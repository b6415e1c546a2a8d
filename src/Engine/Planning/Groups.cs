using Pipeline.Engine.Previewing;
using Pipeline.Engine.Running;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Finds the groups of a stage with <c>for_each</c>. They are in its data, so the quick stages before it are run in memory.</summary>
internal sealed class Groups(ProblemList problems)
{
    private readonly Dictionary<PlannedStage, StagePreview> previews = [];

    public IEnumerable<Instance> Split(Instance instance, StageDefinition stage)
    {
        List<string> columns = [.. stage.ForEach.Select(column => column.Text)];
        var tables = instance
            .Connections.Where(connection => connection.Table is not null)
            .Select(connection => (Connection: connection, Source: Read(connection.Source)))
            .Where(input => input.Source is not null)
            .Select(input =>
                (input.Connection, Source: input.Source!, Table: input.Source!.Table(input.Connection.Table!))
            )
            .ToList();
        if (
            columns
                .Where(column => instance.Labels[column] is not null && !instance.Labels.Columns.Contains(column))
                .Concat(columns.Intersect(stage.Matrix.Entries.Select(axis => axis.Name)))
                .Any()
        )
            return Refuse(
                stage,
                "a matrix varies a setting that has the name of one of these columns. Rename the column in 'ingest'."
            );
        if (
            tables.Find(input => columns.TrueForAll(column => input.Table.Find(column) is not null))
            is not
            (not null, { } source, { } table) found
        )
        {
            return previews.Values.Any(preview => preview.Fault is not null)
                ? []
                : Refuse(
                    stage,
                    tables.Count == 0
                        ? "it needs a table from 'ingest' to split. Put it on the stage that takes that table, such as the model."
                        : $"no input has {Words.List(columns.Select(Words.Quote))}. {Words.Suggest(columns.Find(column => tables[0].Table.Find(column) is null)!, tables[0].Table.Columns.Select(column => column.Name))}"
                );
        }

        var groups = source
            .Partition(found.Connection.Table!, columns)
            .Values.Select(rows =>
                (Row: rows[0], Values: columns.ConvertAll(column => table.Find(column)!.Text(rows[0])))
            )
            .ToList();
        if (groups.Find(group => group.Values.Contains(null)) is (var row, not null))
            return Refuse(
                stage,
                $"{source.Locate(found.Connection.Table!, row, null)} has no value in one of these columns. Fill it in, or remove the row."
            );

        var labels = groups.ConvertAll(group => new Labels(
            [.. columns.Zip(group.Values, (column, value) => KeyValuePair.Create(column, value!))],
            columns
        ));
        if (
            labels
                .GroupBy(group => group.ToString(), StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(alike => alike.Count() > 1) is
            { } twice
        )
            return Refuse(
                stage,
                $"{Words.List(twice)} look like one group typed in two ways. Make them the same, or more different."
            );
        return labels
            .OrderBy(group => group.ToString(), StringComparer.Ordinal)
            .Select(instance.Labels.Join)
            .OfType<Labels>()
            .Select(joined => instance with { Labels = joined });
    }

    private FinishedStage? Read(PlannedStage stage)
    {
        if (!previews.TryGetValue(stage, out var preview))
        {
            if (!stage.Kind.Info.IsQuick || !stage.Sources.All(source => Read(source) is not null))
                return null;
            previews[stage] = preview = Preview.Look(new StageInputs(stage, source => previews[source].Finished), null);
            stage.InMemory = preview.Finished;
            problems.Add(preview.Fault?.Problems ?? []);
        }

        return preview.Finished;
    }

    private Instance[] Refuse(StageDefinition stage, string message)
    {
        problems.Add(stage.ForEach[0].At, $"'for_each' of stage '{stage.Name}': {message}");
        return [];
    }
}
