using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>States a fault once, at its first row, however many rows have it.</summary>
internal static class FaultyRows
{
    /// <param name="first">Where the first such row is.</param>
    /// <param name="fact">A sentence on what is wrong with that row.</param>
    public static InputProblem Problem(Place first, int count, string fact, string remedy) =>
        new(first, $"{fact} This is wrong in {Words.Count(count, "row")} in all. {remedy}");
}
