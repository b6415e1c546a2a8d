using System.Globalization;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>One setting that a stage's <c>matrix</c> varies.</summary>
/// <param name="Setting">The setting's dotted path.</param>
/// <param name="Values">Each value under its label.</param>
internal sealed record MatrixAxis(string Setting, IReadOnlyList<YamlEntry> Values)
{
    /// <summary>Reads one entry of a stage's matrix, and reports what is wrong with it.</summary>
    public static MatrixAxis Read(YamlEntry entry, StageDefinition stage, ProblemList problems)
    {
        var setting = Words.Quote(entry.Name);
        var values = LabelledValues(entry.Value);
        if (values.Count == 0)
        {
            problems.Add(
                entry.Value.At,
                $"the matrix of stage '{stage.Name}' needs values for {setting}, such as [a, b] or {{ label: value }}."
            );
        }

        var isSetInFile = stage.With[entry.Name] is { At.Source.IsArgument: false };
        if (isSetInFile && entry.Value is not YamlMap)
            problems.Add(entry.Key.At, $"stage '{stage.Name}' has {setting} under both 'with' and 'matrix'. Keep one.");

        ReportRepeats(values, stage, problems);
        return new MatrixAxis(entry.Name, values);
    }

    /// <summary>A copy of the instance for each value, or only for the one that it has a label for already.</summary>
    public IEnumerable<Instance> Vary(Instance instance)
    {
        foreach (var value in Values)
        {
            var labels = instance.Labels.Merge(new Labels([new Label(Setting, value.Name)], groupColumns: []));
            if (labels is null)
                continue;

            var settings = YamlPaths.Set(instance.With, Setting, value.Value);
            yield return new Instance(labels, settings, instance.Connections);
        }
    }

    private static IReadOnlyList<YamlEntry> LabelledValues(YamlNode values) =>
        values switch
        {
            YamlMap named => named.Entries,
            YamlList list => [.. list.Items.Select(LabelItem)],
            _ => [],
        };

    /// <summary>A scalar is its own label. Anything else is labelled by its place in the list, from 1.</summary>
    private static YamlEntry LabelItem(YamlNode item, int index)
    {
        if (item is YamlScalar scalar)
            return new YamlEntry(scalar, item);

        var place = (index + 1).ToString(CultureInfo.InvariantCulture);
        return new YamlEntry(new YamlScalar(item.At, place), item);
    }

    /// <summary>Labels become part of a folder's name, in which some systems ignore case.</summary>
    private static void ReportRepeats(IReadOnlyList<YamlEntry> values, StageDefinition stage, ProblemList problems)
    {
        foreach (var sameLabel in values.GroupBy(value => value.Name, StringComparer.OrdinalIgnoreCase))
        {
            foreach (var repeat in sameLabel.Skip(1))
            {
                var label = Words.Quote(repeat.Name);
                problems.Add(repeat.Key.At, $"the matrix of stage '{stage.Name}' has {label} twice. Keep one.");
            }
        }
    }
}
