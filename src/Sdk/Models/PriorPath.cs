using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;

namespace Pipeline.Sdk.Models;

/// <summary>
/// One history of a state-space model, drawn from its priors without regard to any observation. Use it as the truth
/// from which an <see cref="ISimulatingModel"/> simulates data.
/// </summary>
/// <param name="Parameters">The values of <see cref="IParticleModel.Parameters"/>.</param>
/// <param name="History">The recorded values, by series and step.</param>
/// <param name="State">The state after the last step.</param>
public sealed record PriorPath(double[] Parameters, double[,] History, double[] State)
{
    /// <summary>Draws the parameters and the process noise, and runs the model through all its steps.</summary>
    public static PriorPath Draw(IParticleModel model, RandomStream random)
    {
        var parameters = new double[model.Parameters.Count];
        for (var i = 0; i < parameters.Length; i++)
            parameters[i] = model.Parameters[i].Prior.Quantile(random.NextUniform());

        var noiseSize = Enumerable.Range(0, model.System.StepCount).Sum(model.System.NoiseSize);
        var noise = new double[noiseSize];
        random.FillNormal(noise);

        var path = new ParticlePath(parameters, noise, 0);
        var replay = PathReplay.Record(model.System, [path], Workers.Serial)[0];
        return new PriorPath(parameters, replay.History, replay.State);
    }
}
