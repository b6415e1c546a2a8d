using Pipeline.Numerics.Functions;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;

namespace Pipeline.Numerics.Importance;

/// <summary>A mixture of multivariate normal distributions, used as the proposal of an importance sampler.</summary>
internal sealed class NormalMixture(IReadOnlyList<NormalComponent> components)
{
    public IReadOnlyList<NormalComponent> Components => components;

    /// <summary>Independent standard normals, as a mixture of one component.</summary>
    public static NormalMixture Standard(int dimension)
    {
        var identity = Matrices.Diagonal([.. Enumerable.Repeat(1.0, dimension)]);
        return new NormalMixture([new NormalComponent(share: 1, new double[dimension], identity)]);
    }

    public double LogDensity(double[] point) => Portable.LogSumExp(LogWeightedDensities(point));

    /// <summary>The probability that a point came from each component.</summary>
    public double[] Memberships(double[] point) => Weights.Normalise(LogWeightedDensities(point));

    public double[] Draw(RandomStream random)
    {
        double[] shares = [.. components.Select(component => component.Share)];
        var chosen = Weights.Resample(shares, count: 1, random.NextUniform())[0];
        return components[chosen].Draw(random);
    }

    private double[] LogWeightedDensities(double[] point)
    {
        var logDensities = new double[components.Count];
        for (var k = 0; k < logDensities.Length; k++)
            logDensities[k] = components[k].LogWeightedDensity(point);
        return logDensities;
    }
}
