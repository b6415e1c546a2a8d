using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// Each group's highest mode at known hyperparameters, from one wide search that all the chains share. Data that needed
/// scales of their own lie far from the model's first guesses, and a chain's short search may end on a lesser peak.
/// </summary>
internal sealed class BestModes
{
    private readonly Lazy<Minimum>[]? modes;

    public BestModes(HierarchicalModel model, double[] hyper)
    {
        if (model.Terms.Any(term => term.Distribution.HasFittedOmega2))
            modes = [.. model.Included.Select((_, member) => new Lazy<Minimum>(() => Search(member)))];

        // The seed is fixed, so that it does not matter which chain asks first.
        Minimum Search(int member) =>
            new GroupBlock(model.Included[member], model.Terms, model.Density(member, hyper)).SearchWidely(new Seed(0));
    }

    /// <summary>Null if the model's own scales are in use, and so no such search is made.</summary>
    public Minimum? Of(int member) => modes?[member].Value;
}
