using Pipeline.Plugins.Depensation.Kernels;

namespace Pipeline.Plugins.Depensation.Inputs.Screening;

/// <summary>The curves from which assessments compute recruits.</summary>
internal enum FormulaCurve
{
    Constant,
    BevertonHolt,
    Ricker,
}

/// <summary>An amount over its stock's largest, which frees it of units, and the log of that.</summary>
internal readonly record struct Scaled(double Value, double Log);

/// <summary>One way in which an assessment may have computed recruits.</summary>
/// <param name="HasRamp">Whether they also drift steadily with time, as when a bias correction is phased in.</param>
/// <param name="Shift">The spawners are those of so many pairs before, as when recruits are listed at a lag.</param>
internal sealed record Formula(FormulaCurve Curve, bool HasRamp, int Shift)
{
    /// <summary>Few stocks recruit later than this.</summary>
    private const int LongestShift = 10;

    /// <summary>Those with no ramp and no shift.</summary>
    public static Formula[] Plain { get; } =
    [.. Enum.GetValues<FormulaCurve>().Select(curve => new Formula(curve, HasRamp: false, Shift: 0))];

    /// <summary>Those with a ramp, a shift or both.</summary>
    public static Formula[] Elaborate { get; } = [.. Plain.SelectMany(Variants).Except(Plain)];

    public RunningRegression StartFit()
    {
        var curveParameters = Curve == FormulaCurve.Constant ? 1 : 2;
        return new RunningRegression(HasRamp ? curveParameters + 1 : curveParameters);
    }

    /// <summary>
    /// Adds a year to a fit. Each curve is written as a straight line whose residual is the recruits' relative error.
    /// </summary>
    /// <param name="time">Years since the fit's first.</param>
    public void AddYear(RunningRegression fit, Scaled spawners, Scaled recruits, int time)
    {
        switch (Curve)
        {
            // ln R = a
            case FormulaCurve.Constant:
                fit.Add([1, time], recruits.Log);
                break;

            // 1 / R = a + b / S, multiplied through by R
            case FormulaCurve.BevertonHolt:
                fit.Add([recruits.Value, recruits.Value / spawners.Value, time], response: 1);
                break;

            // ln(R / S) = a + b S
            default:
                fit.Add([1, spawners.Value, time], recruits.Log - spawners.Log);
                break;
        }
    }

    /// <summary>A shift of -1 is for a table whose recruits were moved back one year too many.</summary>
    private static IEnumerable<Formula> Variants(Formula plain)
    {
        var shifts = plain.Curve == FormulaCurve.Constant ? [0] : Enumerable.Range(-1, LongestShift + 2);
        foreach (var shift in shifts)
        {
            yield return plain with
            {
                Shift = shift,
            };
            yield return plain with
            {
                Shift = shift,
                HasRamp = true,
            };
        }
    }
}
