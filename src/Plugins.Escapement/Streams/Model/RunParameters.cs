using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Escapement.Streams.Model;

/// <summary>All that decides one run's counts.</summary>
/// <param name="Apparent">The escapement if the stated stream life and efficiency are exactly right.</param>
/// <param name="MeanDay">M, the mean day of arrival.</param>
/// <param name="ArrivalSd">S, its standard deviation.</param>
/// <param name="CountSd">Sigma of <see cref="DevianceErrors"/>.</param>
internal readonly record struct RunParameters(double Apparent, double MeanDay, double ArrivalSd, double CountSd)
{
    public LiveCurve CurveOf(StreamYear run) => new(MeanDay, ArrivalSd, run.Stated.Life);

    public DevianceErrors ErrorsOf(StreamYear run, LiveCount count)
    {
        var curve = CurveOf(run);
        var visible = Apparent * count.Visibility;
        var logExpected = Portable.Log(visible) + curve.LogShareAlive(count.Day);
        return new DevianceErrors(logExpected, DevianceErrors.DispersionOf(visible * curve.PeakShare, CountSd));
    }
}
