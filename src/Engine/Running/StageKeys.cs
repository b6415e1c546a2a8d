using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Running;

/// <summary>A cache key covers code, settings, seed and the content of inputs, and never a time or a path.</summary>
internal static class StageKeys
{
    /// <summary>Raise this when the engine changes what a stage would be given, or how its result is stored.</summary>
    private const string Scheme = "1";

    /// <summary>The stage's own plugin, and those of the models that it rebuilds.</summary>
    public static IEnumerable<CodeRecord> CodeOf(PlannedStage stage) =>
        Models(stage)
            .SelectMany(connection => CodeOf(connection.Source))
            .Prepend(stage.Kind.Code)
            .DistinctBy(code => code.Name);

    public static KeyRecord Of(StageInputs inputs)
    {
        var stage = inputs.Stage;
        var code = CodeOf(stage).ToDictionary(plugin => plugin.Name, plugin => plugin.Hash);
        var ports = stage
            .Connections.GroupBy(connection => connection.Port.Name)
            .ToDictionary(
                port => port.Key,
                port => Hashes.Of(port.SelectMany(connection => Content(connection, inputs)))
            );
        var hash = Hashes.Of(
            Scheme,
            stage.Kind.Info.Name,
            SettingsByContent(stage),
            ManifestBuilder.SeedText(stage) ?? "",
            Hashes.Of(code.Values),
            Hashes.Of(ports.SelectMany(port => new[] { port.Key, port.Value }))
        );
        return new KeyRecord(hash, code, stage.Files.ToDictionary(file => file.Key, file => file.Value.Sha256), ports);
    }

    private static string SettingsByContent(PlannedStage stage) =>
        SettingsJson
            .From(stage.Kind.Stage.SettingsType, stage.Settings, setting => stage.Files[setting].Sha256)!
            .ToJsonString();

    private static IEnumerable<Connection> Models(PlannedStage stage) =>
        stage.Connections.Where(connection => connection.Port.Contract is not null);

    /// <summary>A model is its tables, its settings and the models under it. A gathered stage is its tables, its findings and the name that it goes by.</summary>
    private static IEnumerable<string> Content(Connection connection, StageInputs inputs)
    {
        if (inputs.Failure(connection) is { } failure)
            return [connection.Source.Id, failure];

        var source = inputs.Source(connection).Result;
        if (connection.Table is not null)
            return
            [
                inputs.Rows(connection) is null
                    ? source.Find(connection.Table)?.ContentHash ?? ""
                    : Hashes.Of(inputs.Table(connection.Port.Name)),
            ];

        var tables = Hashes.Of(source.Tables.SelectMany(table => new[] { table.Name, table.ContentHash }));
        return connection.Port.Gathers
            ?
            [
                connection.Source.Id,
                tables,
                Hashes.Of(inputs.Findings(connection).Select(finding => finding.ToString())),
            ]
            :
            [
                connection.Source.Kind.Info.Name,
                SettingsByContent(connection.Source),
                tables,
                .. Models(connection.Source).SelectMany(under => Content(under, inputs)),
            ];
    }
}
