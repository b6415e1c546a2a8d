using Pipeline.Engine.Manifests;
using Pipeline.Engine.Running;
using Pipeline.Engine.Storage;

namespace Pipeline.Engine.Cluster;

/// <summary>
/// All that a node needs to run one instance of a stage, beside the store's objects. It is stored as
/// <see cref="SealedJson"/>.
/// </summary>
/// <param name="Manifest">The run's manifest, cut down to that instance, which comes last, and all it rests on.</param>
/// <param name="Results">The results of the stages that it rests on, by id.</param>
/// <param name="Failures">Why each group that it gathers has no result, if it has none, by id.</param>
/// <param name="SecretVariables">The names of the environment variables that no script is to see.</param>
internal sealed record JobOrder(
    Manifest Manifest,
    IReadOnlyDictionary<string, StageResult> Results,
    IReadOnlyDictionary<string, string> Failures,
    bool UseCache,
    int Threads,
    IReadOnlyList<string> SecretVariables,
    string Seal
);

/// <summary>Makes the orders for one run's jobs.</summary>
/// <param name="opening">The manifest that the run opened with.</param>
internal sealed class JobOrders(Manifest opening, bool useCache, IReadOnlyList<string> secretVariables)
{
    private readonly Lineage lineage = new(opening);

    public JobOrder For(StageInputs inputs)
    {
        var stage = inputs.Stage;
        var results = new Dictionary<string, StageResult>();
        AddEarlierResults(inputs, results);
        var manifest = lineage.CutTo([lineage.Find(stage.Id)!]);
        var threads = stage.Resources.CpuCount;
        return new JobOrder(manifest, results, Failures(inputs), useCache, threads, secretVariables, SealedJson.Blank);
    }

    private static Dictionary<string, string> Failures(StageInputs inputs)
    {
        var failures = new Dictionary<string, string>();
        foreach (var connection in inputs.Stage.Connections)
        {
            var failure = inputs.Failure(connection);
            if (failure is not null)
                failures[connection.Source.Id] = failure;
        }

        return failures;
    }

    /// <summary>Adds the result of each source that finished, and of their sources in turn.</summary>
    private static void AddEarlierResults(StageInputs inputs, Dictionary<string, StageResult> results)
    {
        foreach (var connection in inputs.Stage.Connections)
        {
            var source = connection.Source;
            if (inputs.Failure(connection) is not null || results.ContainsKey(source.Id))
                continue;

            results.Add(source.Id, inputs.Source(connection).Result);
            AddEarlierResults(inputs.Of(source), results);
        }
    }
}
