using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// A Markov chain over a <see cref="HierarchicalModel"/>. A sweep moves each group's parameters, and then each term's
/// hyperparameters unless those are known.
/// </summary>
internal sealed class HierarchicalChain : IChain
{
    /// <summary>How far a hyperparameter starts from its moment estimate, as a standard deviation in spreads.</summary>
    private const double StartSd = 0.5;

    /// <summary>The size of a hyperparameter's first steps, in spreads. Warm-up then tunes it.</summary>
    private const double FirstStep = 0.3;

    private readonly HierarchicalModel model;
    private readonly GroupBlock[] groups;

    /// <summary>The current values of the free hyperparameters.</summary>
    private readonly double[] hyper;

    /// <param name="knownHyper">Values at which to hold the hyperparameters, or null to sample them.</param>
    public HierarchicalChain(
        HierarchicalModel model,
        double[]? knownHyper,
        RandomStream random,
        BestModes? bestModes = null
    )
    {
        this.model = model;
        hyper = knownHyper ?? model.MomentEstimates(new Dictionary<string, double>());
        groups = [.. model.Included.Select((group, i) => new GroupBlock(group, model.Terms, model.Density(i, hyper)))];

        var updates = new List<Update>();
        foreach (var (member, group) in groups.Index())
            updates.Add(group.Start(random, bestModes?.Of(member)));

        if (knownHyper is null)
        {
            StartHyperparameters(random);

            // These need no likelihood, so they cost little and are made twice in each sweep.
            var hyperUpdates = HyperparameterUpdates();
            updates.AddRange(hyperUpdates);
            updates.AddRange(hyperUpdates);
        }

        Updates = updates;
    }

    public IReadOnlyList<Update> Updates { get; }

    public void Record(Span<double> draw)
    {
        for (var term = 0; term < model.Terms.Length; term++)
        {
            for (var member = 0; member < groups.Length; member++)
                draw[model.DrawIndex(term, member)] = groups[member].Values[term];
        }

        // The hyperparameters come last. Where they are known, a draw has no room for them.
        var rest = draw[(model.Terms.Length * groups.Length)..];
        hyper.AsSpan(0, rest.Length).CopyTo(rest);
    }

    private static double Disperse(Hyperparameter hyperparameter, double value, RandomStream random)
    {
        if (hyperparameter.Search.IsLog)
            return value * Portable.Exp(StartSd * random.NextNormal());
        return value + StartSd * hyperparameter.Search.Spread * random.NextNormal();
    }

    /// <summary>Scatters the hyperparameters about the values that match the moments of the groups' starts.</summary>
    private void StartHyperparameters(RandomStream random)
    {
        foreach (var (termIndex, term) in model.Terms.Index())
        {
            var guesses = MomentMatching.Match(term, groups.Select(group => group.Values[termIndex]));
            foreach (var (hyperparameter, guess) in term.Free.Zip(guesses))
            {
                var dispersed = Disperse(hyperparameter, guess, random);
                hyper[hyperparameter.Index] = hyperparameter.Prior.Inside(dispersed, random);
            }
        }

        RefreshDensities();
    }

    private List<Update> HyperparameterUpdates()
    {
        var updates = new List<Update>();
        foreach (var (termIndex, term) in model.Terms.Index())
        {
            if (term.Free.Count == 0)
                continue;

            var steps = term.Free.Select(hyperparameter => FirstStep * hyperparameter.Search.Spread).ToArray();
            updates.Add(Update.Metropolis($"omega[{term.Name}]", new HyperBlock(this, termIndex), steps));
        }

        return updates;
    }

    private void RefreshDensities()
    {
        for (var member = 0; member < groups.Length; member++)
            groups[member].Density = model.Density(member, hyper);
    }

    /// <summary>One term's free hyperparameters, which move together.</summary>
    private sealed class HyperBlock(HierarchicalChain chain, int termIndex) : IBlock
    {
        private readonly HyperTerm term = chain.model.Terms[termIndex];
        private readonly double[] proposed = new double[chain.hyper.Length];
        private readonly JointDensity[] proposedDensities = new JointDensity[chain.groups.Length];

        public void Read(Span<double> position)
        {
            for (var i = 0; i < term.Free.Count; i++)
            {
                var hyperparameter = term.Free[i];
                position[i] = hyperparameter.ToCoordinate(chain.hyper[hyperparameter.Index]);
            }
        }

        public double Propose(ReadOnlySpan<double> position)
        {
            chain.hyper.CopyTo(proposed, 0);
            var logRatio = 0.0;
            for (var i = 0; i < term.Free.Count; i++)
            {
                var hyperparameter = term.Free[i];
                var value = hyperparameter.ToValue(position[i]);
                proposed[hyperparameter.Index] = value;
                logRatio += hyperparameter.LogPriorRatio(value, chain.hyper[hyperparameter.Index]);
            }

            var pairs = chain.model.Correlations.At(proposed);
            for (var member = 0; member < chain.groups.Length; member++)
            {
                var group = chain.groups[member];
                var density = chain.model.Density(term, member, proposed);
                proposedDensities[member] = group.Density.With(termIndex, density, pairs);
                logRatio += group.LogDensityChange(termIndex, proposedDensities[member]);
            }

            return logRatio;
        }

        public void Accept()
        {
            proposed.CopyTo(chain.hyper, 0);
            foreach (var (group, density) in chain.groups.Zip(proposedDensities))
                group.Density = density;
        }
    }
}
