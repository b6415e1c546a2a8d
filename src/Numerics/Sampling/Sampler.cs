using Pipeline.Numerics.Randomness;

namespace Pipeline.Numerics.Sampling;

/// <summary>One chain's state, with the updates that move it. One thread uses it at a time.</summary>
public interface IChain
{
    /// <summary>One sweep, in order. An update may appear more than once.</summary>
    IReadOnlyList<Update> Updates { get; }

    /// <summary>Writes the state's quantities.</summary>
    void Record(Span<double> draw);
}

/// <summary>Runs one chain, and keeps its draws.</summary>
/// <param name="width">How many quantities the chain records.</param>
internal sealed class Sampler(IChain chain, int width, RandomStream random, Action swept)
{
    private readonly Update[] sweep = [.. chain.Updates];

    public List<double[]> Draws { get; } = [];

    public IEnumerable<Update> Updates => sweep.Distinct();

    public void Warm(int sweeps)
    {
        for (var i = 0; i < sweeps; i++)
        {
            foreach (var update in sweep)
                update.Warm(random, new WarmUp(i, sweeps));
            swept();
        }
    }

    /// <summary>Goes on until so many draws are kept, one from each run of <paramref name="thin"/> sweeps.</summary>
    public void Extend(int draws, int thin)
    {
        while (Draws.Count < draws)
        {
            for (var i = 0; i < thin; i++)
            {
                foreach (var update in sweep)
                    update.Apply(random);
                swept();
            }

            Draws.Add(new double[width]);
            chain.Record(Draws[^1]);
        }
    }

    public double[] Column(int quantity)
    {
        var column = new double[Draws.Count];
        for (var i = 0; i < column.Length; i++)
            column[i] = Draws[i][quantity];
        return column;
    }
}
