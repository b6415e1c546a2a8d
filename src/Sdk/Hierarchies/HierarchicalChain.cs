using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>Moves each group's parameters, and then, unless they are known, each distribution's hyperparameters.</summary>
internal sealed class HierarchicalChain : IChain
{
    private readonly HierarchicalModel model;
    private readonly GroupBlock[] groups;
    private readonly double[] hyper;

    public HierarchicalChain(HierarchicalModel model, double[]? known, RandomStream random)
    {
        this.model = model;
        groups = [.. model.Included.Select(group => new GroupBlock(group, model.Terms))];
        hyper = known ?? model.MomentEstimates(new Dictionary<string, double>());
        SetDensities();
        var updates = groups.Select(group => group.Start(random)).ToList();
        if (known is null)
        {
            var moments = model.Terms.SelectMany((term, i) => term.Moments(groups.Select(group => group.Values[i])));
            hyper =
            [
                .. model
                    .Terms.SelectMany(term => term.Free)
                    .Zip(moments, (free, value) => free.Prior.Inside(Disperse(free, value, random), random)),
            ];
            SetDensities();

            // These need no likelihood, so they cost little and are made twice.
            var moves = model
                .Terms.Index()
                .Where(term => term.Item.Free.Count > 0)
                .Select(term =>
                    Update.Metropolis(
                        $"omega[{term.Item.Parameter.Quantity.Name}]",
                        new HyperBlock(this, term.Index),
                        [.. term.Item.Free.Select(free => 0.3 * free.Search.Spread)]
                    )
                )
                .ToList();
            updates.AddRange([.. moves, .. moves]);
        }

        Updates = updates;
    }

    public IReadOnlyList<Update> Updates { get; }

    public void Record(Span<double> draw)
    {
        var count = model.Terms.Length * groups.Length;
        for (var i = 0; i < draw.Length; i++)
            draw[i] = i < count ? groups[i % groups.Length].Values[i / groups.Length] : hyper[i - count];
    }

    private static double Disperse(FreeHyperparameter free, double value, RandomStream random) =>
        free.Search.IsLog
            ? value * Portable.Exp(0.5 * random.NextNormal())
            : value + 0.5 * free.Search.Spread * random.NextNormal();

    private void SetDensities()
    {
        for (var term = 0; term < model.Terms.Length; term++)
            SetDensities(term);
    }

    private void SetDensities(int term)
    {
        for (var i = 0; i < groups.Length; i++)
            groups[i].Densities[term] = model.Density(model.Terms[term], i, hyper);
    }

    private sealed class HyperBlock(HierarchicalChain chain, int index) : IBlock
    {
        private readonly HyperTerm term = chain.model.Terms[index];
        private readonly double[] proposed = new double[chain.hyper.Length];

        public void Read(Span<double> position)
        {
            foreach (var (i, free) in term.Free.Index())
                position[i] = free.Search.IsLog ? Portable.Log(chain.hyper[free.Place]) : chain.hyper[free.Place];
        }

        public double Propose(ReadOnlySpan<double> position)
        {
            chain.hyper.CopyTo(proposed, 0);
            var ratio = 0.0;
            foreach (var (i, free) in term.Free.Index())
            {
                var now = chain.hyper[free.Place];
                var next = proposed[free.Place] = free.Search.IsLog ? Portable.Exp(position[i]) : position[i];
                ratio +=
                    free.Prior.LogDensity(next)
                    - free.Prior.LogDensity(now)
                    + (free.Search.IsLog ? Portable.Log(next / now) : 0);
            }

            foreach (var (i, group) in chain.groups.Index())
                ratio +=
                    group.LogDensity(index, chain.model.Density(term, i, proposed))
                    - group.LogDensity(index, group.Densities[index]);
            return ratio;
        }

        public void Accept()
        {
            proposed.CopyTo(chain.hyper, 0);
            chain.SetDensities(index);
        }
    }
}
