using Pipeline.Numerics.Randomness;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>The distribution of all one group's parameters, at given hyperparameters.</summary>
/// <param name="densities">Each term's own distribution.</param>
internal sealed class JointDensity(GroupDensity[] densities, CorrelatedPair[] pairs)
{
    public GroupDensity this[int term] => densities[term];

    /// <summary>The distribution after one term's hyperparameters have changed.</summary>
    public JointDensity With(int term, GroupDensity density, CorrelatedPair[] newPairs)
    {
        GroupDensity[] newDensities = [.. densities];
        newDensities[term] = density;
        return new JointDensity(newDensities, newPairs);
    }

    /// <summary>Adds the log density of the parameters' coordinates to a sum, one term at a time.</summary>
    /// <param name="statistics">The <see cref="SufficientStatistics"/> of every term, in a flat array.</param>
    public double AddLogDensity(double sum, double[] statistics)
    {
        for (var term = 0; term < densities.Length; term++)
            sum += densities[term].LogDensity(SufficientStatistics.ReadFrom(statistics, term));
        return pairs.Length == 0 ? sum : sum + LogDependence(statistics);
    }

    /// <summary>What the correlations add to the log densities of the separate terms.</summary>
    public double LogDependence(double[] statistics)
    {
        var sum = 0.0;
        foreach (var pair in pairs)
            sum += pair.LogDependence(Score(pair.Term), Score(pair.Partner));
        return sum;

        double Score(int term) => densities[term].Score(SufficientStatistics.ReadFrom(statistics, term));
    }

    /// <summary>Random values of the parameters, on their natural scales.</summary>
    /// <param name="seeds">One for each term.</param>
    public double[] Draw(Seed[] seeds)
    {
        var values = new double[densities.Length];
        for (var term = 0; term < values.Length; term++)
            values[term] = densities[term].Draw(seeds[term].Open());

        foreach (var pair in pairs)
            values[pair.Term] = densities[pair.Term].ValueAt(DrawScore(pair.Term, seeds));
        return values;
    }

    /// <summary>A term's stream starts afresh at each use, so a partner's score is that of its own draw.</summary>
    private double DrawScore(int term, Seed[] seeds)
    {
        var noise = seeds[term].Open().NextNormal();
        var index = Array.FindIndex(pairs, pair => pair.Term == term);
        return index < 0 ? noise : pairs[index].Score(DrawScore(pairs[index].Partner, seeds), noise);
    }
}
