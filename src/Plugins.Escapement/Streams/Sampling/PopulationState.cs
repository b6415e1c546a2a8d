using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Streams.Model;
using Pipeline.Sdk.Hierarchies.Crossed;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>The values of one population's hyperparameters. They start as a draw from their priors.</summary>
internal sealed class PopulationState(Population population, RandomStream random)
{
    public Population Population => population;

    public CrossedState Abundance { get; } = new(population.Abundance, random);

    public CrossedState MeanDay { get; } = new(population.MeanDay, random);

    public CrossedState LogSd { get; } = new(population.LogSd, random);

    /// <summary>In the order of <see cref="Population.Hierarchies"/>.</summary>
    public IReadOnlyList<CrossedState> All => [Abundance, MeanDay, LogSd];
}
