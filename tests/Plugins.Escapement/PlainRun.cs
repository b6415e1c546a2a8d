namespace Pipeline.Tests.Plugins.Escapement;

/// <summary>The paper's equations 2 to 5, written as they read.</summary>
internal static class PlainRun
{
    public static double Alive(int day, double mean, double sd, double phi1 = 14.16, double phi2 = 0.0284)
    {
        var (alive, total) = (0.0, 0.0);
        for (var k = 160; k <= 290; k++)
        {
            var entering = Math.Exp(-(k - mean) * (k - mean) / (2 * sd * sd));
            total += entering;
            alive += k <= day ? entering * Math.Clamp(k - day + phi1 * Math.Exp(-phi2 * (k - mean)), 0, 1) : 0;
        }

        return alive / total;
    }

    public static string Date(int year, int day) => $"{new DateOnly(year, 1, 1).AddDays(day - 1):yyyy-MM-dd}";
}
