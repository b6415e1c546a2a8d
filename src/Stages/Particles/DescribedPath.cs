using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Particles;

/// <summary>One particle's path in the model's own terms.</summary>
/// <param name="Values">The parameters, then the derived quantities.</param>
/// <param name="History">By series and step.</param>
internal sealed record DescribedPath(double[] Values, double[,] History)
{
    /// <summary>A filter keeps only a path's parameters and noise, so each is run again for its history.</summary>
    public static DescribedPath[] Replay(IParticleModel model, IReadOnlyList<ParticlePath> paths, Workers workers)
    {
        var replays = PathReplay.Record(model.System, paths, workers);
        return workers.Map(paths.Count, Describe);

        DescribedPath Describe(int index)
        {
            var parameters = paths[index].Parameters;
            var replay = replays[index];
            var derived = model.Derive(parameters, replay.History, replay.State);
            return new DescribedPath([.. parameters, .. derived], replay.History);
        }
    }
}
