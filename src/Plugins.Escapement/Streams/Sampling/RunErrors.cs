using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Escapement.Streams.Model;

namespace Pipeline.Plugins.Escapement.Streams.Sampling;

/// <summary>
/// One run's view of a chain's errors in stream life and efficiency. The run's own part is integrated out while the
/// chain moves, and is drawn only when an escapement is wanted.
/// </summary>
/// <param name="Method">Null if the run is not expanded from counts.</param>
/// <param name="Stream">The place of the run's stream among the method's.</param>
internal sealed record RunErrors(ProductError Weights, MethodErrors? Method, int Stream)
{
    private SharedErrors Shared => Method?.In(Stream) ?? default;

    /// <summary>The likelihood of a total, as a normal curve in the log of the apparent escapement.</summary>
    public Expectation LogApparentGiven(KnownTotal total)
    {
        var yearlySd = Weights.YearlySd(Shared.Spread);
        var sd = Math.Sqrt(yearlySd * yearlySd + total.SdOfLog * total.SdOfLog);
        return new Expectation(total.LogFish + Weights.Shared(Shared), sd);
    }

    public double DrawEscapement(StreamYear run, double logApparent, RandomStream random)
    {
        var total = run.Total;

        // With no counts, a total is the estimate. The other runs' sizes, which rest on counts, must not pull it.
        if (run.Counts.Length == 0 && total is not null)
            return Portable.Exp(new Expectation(total.LogFish, total.SdOfLog).Draw(random));

        return Portable.Exp(Weights.LogEscapement(logApparent, Shared, total).Draw(random));
    }

    /// <summary>An escapement drawn as if the run had no total, from an apparent one that has not seen it.</summary>
    public double DrawWithoutTotal(StreamYear run, double logApparent, RandomStream random)
    {
        var shared = Method!.DrawWithout(run, random);
        return Portable.Exp(Weights.LogEscapement(logApparent, shared, total: null).Draw(random));
    }
}
