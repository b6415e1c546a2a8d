using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Stages;

namespace Pipeline.Sdk.Models;

/// <summary>
/// A model bound to its data. It says what it can do by the contracts that it implements, and a general stage asks
/// for the one it needs. A model never changes after it is built, so threads can share it.
/// </summary>
public interface IModel
{
    /// <summary>What the estimates mean, in a few plain sentences.</summary>
    IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) => [];

    /// <summary>Figures of a posterior, from the tables of the stage that sampled it.</summary>
    IEnumerable<Figure> Figures(ITableSource results) => [];
}
