using Pipeline.Numerics.Randomness;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>A normal distribution of one of a run's parameters.</summary>
internal readonly record struct Expectation(double Mean, double Sd)
{
    /// <summary>The log density, without the terms that are free of the value.</summary>
    public double LogKernel(double value)
    {
        var distance = (value - Mean) / Sd;
        return -0.5 * distance * distance;
    }

    public double Draw(RandomStream random) => Mean + Sd * random.NextNormal();

    /// <summary>This distribution after a measurement with a normal error.</summary>
    public Expectation Given(double measured, double errorSd)
    {
        var weightOfMeasurement = Sd * Sd / (Sd * Sd + errorSd * errorSd);
        var mean = Mean + weightOfMeasurement * (measured - Mean);
        return new Expectation(mean, errorSd * Math.Sqrt(weightOfMeasurement));
    }
}
