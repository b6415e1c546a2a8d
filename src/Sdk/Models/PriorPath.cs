using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Sdk.Models;

/// <summary>One history of a state-space model from its priors, which no observation has weighed.</summary>
/// <param name="History">By series and step.</param>
/// <param name="State">After the last step.</param>
public sealed record PriorPath(double[] Parameters, double[,] History, double[] State)
{
    public static PriorPath Draw(IParticleModel model, RandomStream random)
    {
        double[] parameters = [.. model.Parameters.Select(parameter => parameter.Prior.Quantile(random.NextUniform()))];
        var noise = new double[Enumerable.Range(0, model.System.StepCount).Sum(model.System.NoiseSize)];
        random.FillNormal(noise);
        var replay = PathReplay.Record(model.System, [new ParticlePath(parameters, noise, 0)], Workers.Serial)[0];
        return new PriorPath(parameters, replay.History, replay.State);
    }
}
