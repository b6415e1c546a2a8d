using Pipeline.Numerics.Particles;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Particles;

/// <param name="Values">The parameters, then the derived quantities.</param>
/// <param name="History">By series and step.</param>
internal sealed record DescribedPath(double[] Values, double[,] History)
{
    public static DescribedPath[] Of(IParticleModel model, IReadOnlyList<ParticlePath> paths, Workers workers)
    {
        var replays = PathReplay.Record(model.System, paths, workers);
        return workers.Map(paths.Count, i => new DescribedPath(
            [.. paths[i].Parameters, .. model.Derive(paths[i].Parameters, replays[i].History, replays[i].State)],
            replays[i].History
        ));
    }
}
