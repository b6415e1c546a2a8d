using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Stages;

/// <summary>
/// What earlier stages give to this one, by port: tables, models and gathered stages. A stage receives this where it
/// may read but not write, as when it checks its job or builds a model.
/// </summary>
public interface IStageInputs : ITableSource
{
    /// <summary>
    /// The model on a <see cref="Port.Model"/> port, built again from its stored tables and settings.
    /// </summary>
    TContract Model<TContract>(string port)
        where TContract : IModel;

    /// <summary>The stages on a port that gathers, in the pipeline's order.</summary>
    IReadOnlyList<GatheredStage> Gathered(string port);
}

/// <summary>
/// The results of one stage on a <see cref="Port.Gather"/> or <see cref="Port.GatherAll"/> port. A stage that compares
/// or sums up several others reads them through this.
/// </summary>
/// <param name="Id">The name of this instance of the stage.</param>
/// <param name="Labels">Its value of each setting that a matrix varies, and of each column of its group.</param>
/// <param name="Tables">The tables that it wrote, by name.</param>
public sealed record GatheredStage(string Id, IReadOnlyDictionary<string, string> Labels, ITableSource Tables)
{
    /// <summary>Its own findings, and under <c>for_each</c> those of the stages before it in its group.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Why it has no tables. Null if it has them.</summary>
    public string? Failure { get; init; }

    /// <summary>Given only to <c>gather</c>, which waits for every check. Null while a pipeline is planned.</summary>
    internal Standing? Standing { get; init; }
}
