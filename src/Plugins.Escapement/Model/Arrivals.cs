using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The normal curve by which a run enters the stream (equation 2).</summary>
internal sealed class Arrivals
{
    private readonly double sd;

    /// <summary>Psi, under equation 2. Dividing by it makes the shares of the window's days add up to 1.</summary>
    private readonly double psi;

    /// <param name="sd">S, the standard deviation of the day of arrival.</param>
    public Arrivals(EntryWindow window, double meanDay, double sd)
    {
        Window = window;
        MeanDay = meanDay;
        this.sd = sd;
        psi = window.Days.Sum(Height);
    }

    public EntryWindow Window { get; }

    /// <summary>M, the mean day of arrival.</summary>
    public double MeanDay { get; }

    /// <summary>Equation 2 without its factor E: the share of the run that enters on a day.</summary>
    public double Share(int day) => Window.Excludes(day) ? 0 : Height(day) / psi;

    private double Height(int day) => Portable.Exp(-(day - MeanDay) * (day - MeanDay) / (2 * sd * sd));
}
