using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Settings;
using Pipeline.Engine.Storage;
using Pipeline.Sdk.External;

namespace Pipeline.Engine.Running;

/// <summary>
/// Computes cache keys. A key covers a stage's code, settings and seed, and the content of its inputs. It never covers
/// a time or a path. The order of the texts that are hashed here is part of the key.
/// </summary>
internal static class StageKeys
{
    /// <summary>Raise this when the engine changes what a stage would be given, or how its result is stored.</summary>
    private const string SchemeVersion = "1";

    /// <summary>The stage's own plugin, and then those of the models that it rebuilds.</summary>
    public static IEnumerable<CodeRecord> CodeOf(PlannedStage stage)
    {
        var sourceModels = stage.Connections.Select(connection => connection.SourceModel).OfType<Connection>();
        var codeOfModels = ModelConnections(stage)
            .Concat(sourceModels)
            .SelectMany(connection => CodeOf(connection.Source));
        return codeOfModels.Prepend(stage.Kind.Code).DistinctBy(code => code.Name);
    }

    public static KeyRecord Of(StageInputs inputs)
    {
        var stage = inputs.Stage;
        var codeHashes = CodeOf(stage).ToDictionary(plugin => plugin.Name, plugin => plugin.Hash);
        var portHashes = PortHashes(inputs);
        var hash = Hashes.Of(
            SchemeVersion,
            stage.Kind.Info.Name,
            SettingsWithFileHashes(stage) + ScriptIdentity(stage),
            stage.SeedText ?? "",
            Hashes.Of(codeHashes.Values),
            Hashes.Of(NamesAndValues(portHashes))
        );
        return new KeyRecord(hash, codeHashes, FileHashes(stage), portHashes);
    }

    /// <summary>The settings as JSON, in which each file is its hash and not its path.</summary>
    private static string SettingsWithFileHashes(PlannedStage stage)
    {
        var settingsType = stage.Kind.Stage.SettingsType;
        var json = SettingsJson.From(settingsType, stage.Settings, setting => stage.Files[setting].Sha256);
        return json!.ToJsonString();
    }

    /// <summary>
    /// A script finds its files by their places, and its interpreter is its code. Empty for other stages.
    /// </summary>
    private static string ScriptIdentity(PlannedStage stage)
    {
        if (stage.Script is not { } script)
            return "";

        var places = script.Files.Prepend(script.Main).Select(ScriptLayout.PlaceOf);
        return Hashes.Of(places.Prepend(stage.InterpreterVersion ?? ""));
    }

    private static Dictionary<string, string> FileHashes(PlannedStage stage)
    {
        var hashes = new Dictionary<string, string>();
        foreach (var (setting, file) in stage.Files)
            hashes.Add(setting, file.Sha256);
        return hashes;
    }

    private static Dictionary<string, string> PortHashes(StageInputs inputs)
    {
        var hashes = new Dictionary<string, string>();
        foreach (var port in inputs.Stage.ConnectionsByPort)
        {
            var identities = port.SelectMany(connection => Identity(connection, inputs));
            hashes.Add(port.Key, Hashes.Of(identities));
        }

        return hashes;
    }

    /// <summary>Texts that change whenever what the stage gets through a connection does.</summary>
    private static List<string> Identity(Connection connection, StageInputs inputs)
    {
        var failure = inputs.Failure(connection);
        if (failure is not null)
            return [connection.Source.Id, failure];
        if (connection.Table is not null)
            return
            [
                TableHash(connection, inputs),
                .. CompanionHash(connection, inputs),
                .. SourceModelIdentity(connection, inputs),
                .. DoubtsOfGroup(inputs),
            ];
        return connection.Port.Gathers ? GatheredIdentity(connection, inputs) : ModelIdentity(connection, inputs);
    }

    /// <summary>A group's hash covers only its own rows, so a change in another group does not rerun it.</summary>
    private static string TableHash(Connection connection, StageInputs inputs)
    {
        var takesSomeRows = inputs.Rows(connection) is not null;
        if (takesSomeRows)
        {
            var rows = inputs.Table(connection.Port.Name);
            return PortSpellings.Identity(Hashes.Of(rows), PortSpellings.HashesOf(rows), connection.Port);
        }

        var wholeTable = inputs.Source(connection).Result.Find(connection.Table);
        return PortSpellings.Identity(wholeTable?.ContentHash ?? "", wholeTable?.SpellingHashes, connection.Port);
    }

    private static string[] CompanionHash(Connection connection, StageInputs inputs) =>
        inputs.CompanionOf(connection) is { } companion ? [companion.ContentHash] : [];

    private static List<string> SourceModelIdentity(Connection connection, StageInputs inputs) =>
        connection.SourceModel is { } model ? ModelIdentity(model, inputs) : [];

    /// <summary>These depend on rows outside the group, which its hash does not cover.</summary>
    private static IEnumerable<string> DoubtsOfGroup(StageInputs inputs) =>
        inputs.Stage.Labels.IsGroup ? inputs.Names.Findings.Select(finding => finding.Message) : [];

    /// <summary>A gathered stage is known by its id, its tables, its findings and any standing.</summary>
    private static List<string> GatheredIdentity(Connection connection, StageInputs inputs)
    {
        var tablesHash = HashOfAllTables(inputs.Source(connection).Result);
        var findingsHash = Hashes.Of(inputs.Findings(connection).Select(finding => finding.ToString()));
        var standing = inputs.Standings?[connection.Source.Id].ToString() ?? "";
        return [connection.Source.Id, tablesHash, findingsHash, standing];
    }

    /// <summary>A model is known by its kind, its settings, its tables and the models that it builds on.</summary>
    private static List<string> ModelIdentity(Connection connection, StageInputs inputs)
    {
        var model = connection.Source;
        var tablesHash = HashOfAllTables(inputs.Source(connection).Result);
        List<string> identity = [model.Kind.Info.Name, SettingsWithFileHashes(model), tablesHash];
        foreach (var underlying in ModelConnections(model))
            identity.AddRange(Identity(underlying, inputs));
        return identity;
    }

    private static string HashOfAllTables(StageResult result)
    {
        var texts = new List<string>();
        foreach (var table in result.Tables)
        {
            texts.Add(table.Name);
            texts.Add(PortSpellings.Identity(table.ContentHash, table.SpellingHashes, port: null));
        }

        return Hashes.Of(texts);
    }

    private static List<string> NamesAndValues(Dictionary<string, string> hashes)
    {
        var texts = new List<string>();
        foreach (var (name, hash) in hashes)
        {
            texts.Add(name);
            texts.Add(hash);
        }

        return texts;
    }

    private static IEnumerable<Connection> ModelConnections(PlannedStage stage) =>
        stage.Connections.Where(connection => connection.Port.Contract is not null);
}
