using Pipeline.Numerics.Particles;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages;

/// <summary>Refuses sizes that cannot fit in this machine's memory, before any is taken.</summary>
internal static class MemoryBudget
{
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    public static void CheckParticles(IParticleSystem system, int particles, int filters) =>
        Check(particles, ParticleFilter.MostParticles(system, Available / filters), "particles");

    public static void CheckPaths(IParticleSystem system, int paths, string setting) =>
        Check(paths, Available / (sizeof(double) * (system.SeriesCount + 2L) * system.StepCount), setting);

    public static void Check(long asked, long most, string setting)
    {
        if (asked > most)
        {
            throw new InputException(
                Place.InSetting(setting),
                $"{Words.Count(asked)} cannot fit in memory. With this model, the {Words.Number(Available / 1e9, 2)} GB that a stage may use here "
                    + $"hold {Words.Count(most)} at most. Lower '{setting}'."
            );
        }
    }
}
