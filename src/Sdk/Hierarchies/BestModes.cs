using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// Each group's highest mode, from one wide search that all chains share. Data that needed scales of their own lie far
/// from the model's first guesses, and a chain's short search may end on a lesser peak.
/// </summary>
internal sealed class BestModes
{
    private readonly Lazy<double[]>[]? modes;

    /// <param name="hyper">Where to search. Modes move little with these, so they serve at other values too.</param>
    public BestModes(HierarchicalModel model, double[] hyper)
    {
        if (model.Terms.Any(term => term.Distribution.HasFittedOmega2))
            modes = [.. model.Included.Select((_, member) => new Lazy<double[]>(() => Search(member)))];

        // The seed is fixed, so that it does not matter which chain asks first.
        double[] Search(int member)
        {
            var block = new GroupBlock(model.Included[member], model.Terms, model.Density(member, hyper));
            return block.SearchWidely(new Seed(0)).Point;
        }
    }

    /// <summary>Null if the model's own scales are in use, and so no such search is made.</summary>
    public double[]? Of(int member) => modes?[member].Value;
}
