using CsCheck;
using Pipeline.Plugins.Escapement.Kernels;
using Pipeline.Plugins.Escapement.Model;

namespace Pipeline.Tests.Plugins.Escapement;

public class CurveTests
{
    [Theory]
    [InlineData(14.16, 0.0284, new[] { 0.18223631, 0.52361461, 0.39843491, 0.01895300 })]
    [InlineData(11.8, 0, new[] { 0.14504084, 0.31674018, 0.29963412, 0.05204655 })]
    public void The_share_alive_has_its_known_values(double phi1, double phi2, double[] expected)
    {
        var curve = Curve(207.7, Math.Exp(2.6), new StatedLife(phi1, phi2));

        foreach (var (day, share) in new[] { 195, 208, 220, 240 }.Zip(expected))
            Close.Absolute(share, curve.ShareAlive(day), 5e-9);
    }

    [Fact]
    public void The_fast_curve_equals_the_plain_one() =>
        Gen.Select(
                Gen.Int[155, 310],
                Gen.Double[140, 310],
                Gen.Double[0, 4.6],
                Gen.Double[1, 40],
                Gen.Double[-0.1, 0.2]
            )
            .Holds(
                x =>
                {
                    var (day, mean, logSd, phi1, phi2) = x;

                    // A life within rounding of a whole day leaves a share that is all rounding, so it is bracketed.
                    Assert.InRange(
                        Curve(mean, Math.Exp(logSd), new StatedLife(phi1, phi2)).ShareAlive(day),
                        (1 - 1e-9) * PlainRun.Alive(day, mean, Math.Exp(logSd), phi1 * (1 - 1e-13), phi2) - 1e-160,
                        (1 + 1e-9) * PlainRun.Alive(day, mean, Math.Exp(logSd), phi1 * (1 + 1e-13), phi2) + 1e-160
                    );
                },
                cases: 5000
            );

    [Fact]
    public void Fish_days_equal_the_mean_stream_life() =>
        Close.Relative(
            9.5,
            Enumerable.Range(150, 600).Sum(Curve(215, 16, new StatedLife(9.5, 0.03, IsMean: true)).ShareAlive),
            1e-12
        );

    private static RunCurve Curve(double mean, double sd, StatedLife life)
    {
        var curve = new RunCurve(new EntryWindow(160, 290), life.Phi2);
        curve.Set(new Timing(mean, Math.Log(sd)), life);
        return curve;
    }
}
