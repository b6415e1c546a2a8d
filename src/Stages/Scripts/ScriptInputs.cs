using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pipeline.Formats.Delimited;
using Pipeline.Sdk.External;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Scripts;

/// <summary>Makes the files that a script is given: a table for each port, and settings.json.</summary>
internal static class ScriptInputs
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>By their places in the script's folder.</summary>
    public static Dictionary<string, byte[]> Files(
        ScriptSettings settings,
        IStageContext context,
        IScriptContext scripting
    )
    {
        var files = scripting.Ports.ToDictionary(ScriptLayout.Input, port => Csv(context.Table(port)));
        files[ScriptLayout.Settings] = SettingsFile(
            settings,
            ScriptLayout.SeedOf(context.Seed.Value),
            scripting.Labels
        );
        return files;
    }

    private static byte[] Csv(Table table)
    {
        using var stream = new MemoryStream();
        using (var writer = new StreamWriter(stream))
            CsvWriter.WriteExactly(table, writer);
        return stream.ToArray();
    }

    private static byte[] SettingsFile(ScriptSettings settings, int seed, IReadOnlyDictionary<string, string> labels)
    {
        var json = new JsonObject { ["seed"] = seed, ["values"] = MapOf(settings.Values, value => value.ToJson()) };
        if (labels.Count > 0)
            json["labels"] = MapOf(labels, label => label);
        return Encoding.UTF8.GetBytes(json.ToJsonString(Readable) + "\n");
    }

    private static JsonObject MapOf<T>(IReadOnlyDictionary<string, T> values, Func<T, JsonNode?> toJson)
    {
        var map = new JsonObject();
        foreach (var (name, value) in values)
            map.Add(name, toJson(value));
        return map;
    }
}
