using Pipeline.Numerics.Differentiation;
using Pipeline.Sdk.Differentiable;
using static Pipeline.Numerics.Differentiation.Real;
using static Pipeline.Sdk.Differentiable.Distribution;
using static Pipeline.Tests.Stages.Checks.InMemory;

namespace Pipeline.Tests.Stages.Laplace;

/// <summary>Pieces of the small models that the tests of <c>laplace</c> fit.</summary>
internal static class ModelParts
{
    public static readonly double[] Noise = Normals(30, seed: 1);
    public static readonly Distribution Positive = Flat.Within(0, double.PositiveInfinity);

    public static void ObserveNoise(ModelBuilder model, double centre, Distribution distribution)
    {
        foreach (var (i, noise) in Noise.Index())
            model.Observe($"y[{i}]", centre + noise, distribution);
    }

    /// <summary>A random walk that is fitted to data which only go up and down by turns.</summary>
    public static void Zigzag(ModelBuilder model, Real processSd)
    {
        var observationSd = model.Parameter("observation", Uniform(0, 5));
        model.Report("variance", Square(processSd));
        var expected = Flat;
        for (var year = 0; year < 40; year++)
        {
            var state = model.RandomEffect($"x[{year}]", expected);
            model.Observe($"y[{year}]", year % 2 == 0 ? 11 : 9, Normal(state, observationSd));
            expected = Normal(state, processSd);
        }
    }
}
