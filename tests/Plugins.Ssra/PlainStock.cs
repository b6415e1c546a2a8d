using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Tests.Plugins.Ssra;

/// <summary>
/// The paper's equations for one particle, with library maths and no shortcuts. It shares no formula with the product,
/// whose model and kernels are both held to it.
/// </summary>
internal sealed class PlainStock
{
    private readonly AgeClass[][] sexes;
    private readonly double[][] numbers;
    private readonly double r0,
        h,
        phi0;

    public PlainStock(AgeClass[][] sexes, double r0, double h)
    {
        (this.sexes, this.r0, this.h) = (sexes, r0, h);
        numbers = [.. sexes.Select(ages => new double[ages.Length])];
        for (var year = 0; year < 2000; year++)
        {
            Add(r0);
            Survive(0);
        }

        phi0 = Ssb / r0;
    }

    public double Ssb => Sum((n, age) => n * age.Maturity * age.Weight);

    public double Recruit(double deviation)
    {
        var recruits = Math.Exp(deviation) * 0.8 * r0 * h * Ssb / (0.2 * phi0 * r0 * (1 - h) + (h - 0.2) * Ssb);
        Add(recruits);
        return recruits;
    }

    public double Landings(double f) =>
        Sum((n, age) => n * age.Weight * f * age.Selectivity / Z(age, f) * (1 - Math.Exp(-Z(age, f))));

    public double Index(double f) => Sum((n, age) => n * Math.Exp(-Z(age, f) / 2) * age.Selectivity * age.Weight);

    public void Survive(double f)
    {
        for (var sex = 0; sex < sexes.Length; sex++)
        {
            var next = new double[sexes[sex].Length];
            for (var age = 0; age < next.Length; age++)
                next[Math.Min(age + 1, next.Length - 1)] += numbers[sex][age] * Math.Exp(-Z(sexes[sex][age], f));
            numbers[sex] = next;
        }
    }

    private static double Z(AgeClass age, double f) => age.NaturalMortality + f * age.Selectivity;

    private void Add(double recruits) => Array.ForEach(numbers, sex => sex[0] += recruits / sexes.Length);

    private double Sum(Func<double, AgeClass, double> term) =>
        numbers.Zip(sexes).Sum(sex => sex.First.Zip(sex.Second, term).Sum());
}
