using Pipeline.Engine.Storage;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Planning;

/// <summary>Deals with a stage whose ports and tables are named by the pipeline, as those of a script are.</summary>
internal static class OpenStages
{
    /// <summary>
    /// The kind with the ports and tables that one stage gives it. Any other kind is returned as it is.
    /// </summary>
    /// <param name="settings">The stage's settings as they were written.</param>
    public static StageKind Shape(StageKind kind, IEnumerable<string> ports, YamlNode settings)
    {
        if (!kind.Info.IsOpen)
            return kind;

        // A port's name becomes a file's, and a manifest from elsewhere has not had its names checked.
        var safePorts = ports.Where(port => StoredNames.Fault(port) is null);
        var tables = TablesIn(settings).Select(table => table.Text).Distinct();
        return kind with { Info = kind.Stage.InfoWith([.. safePorts], [.. tables]) };
    }

    /// <summary>
    /// Each name becomes that of a file, and the tables must be known before the stages are connected.
    /// </summary>
    public static void CheckNames(StageDefinition stage, ProblemList problems)
    {
        CheckNames(stage.Needs.Entries.Select(need => need.Key), "port", problems);
        CheckNames(TablesIn(stage.With), "table", problems);

        var varied = stage.Matrix.Entries.FirstOrDefault(axis =>
            axis.Name.Split('.')[0] == IScriptSettings.OutputsSetting
        );
        if (varied is not null)
            problems.Add(
                varied.Key.At,
                $"a matrix cannot vary the tables of stage '{stage.Name}'. List them under 'with'."
            );
    }

    private static void CheckNames(IEnumerable<YamlScalar> names, string what, ProblemList problems)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            var fault = taken.Add(name.Text)
                ? StoredNames.Fault(name.Text)
                : "Another has that name, or would share its file on Windows.";
            if (fault is not null)
                problems.Add(name.At, $"{Words.Quote(name.Text)} cannot name a {what}. {fault}");
        }
    }

    private static IEnumerable<YamlScalar> TablesIn(YamlNode settings)
    {
        var written = (settings as YamlMap)?[IScriptSettings.OutputsSetting];
        if (written is null)
            return [];

        var items = written is YamlList list ? list.Items : [written];
        return items.OfType<YamlScalar>().Where(name => !name.IsNull);
    }
}
