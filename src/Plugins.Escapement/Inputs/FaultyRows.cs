using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Escapement.Inputs;

/// <summary>States a fault once, at its first row, however many rows have it.</summary>
internal static class FaultyRows
{
    /// <param name="first">Where the first such row is.</param>
    /// <param name="fact">A sentence on what is wrong with that row.</param>
    public static InputProblem Problem(Place first, int count, string fact, string remedy)
    {
        var extent = count == 1 ? "It is the only such row." : $"There are {Words.Count(count, "such row")} in all.";
        return new InputProblem(first, $"{fact} {extent} {remedy}");
    }
}
