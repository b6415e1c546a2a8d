using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Pipeline.Numerics.Optimisation;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Tests.Numerics;

/// <summary>A linear regression has an exact solution, with or without a bound, from its normal equations.</summary>
public class LeastSquaresTests
{
    // The search stops at a relative gain of 1e-12 in the cost. The cost is quadratic, so that places the point to
    // about 1e-6.
    private const double PointTolerance = 1e-5;
    private const double CostTolerance = 1e-10;

    /// <summary>A bound that no solution comes near.</summary>
    private const double Far = 1000;

    private static readonly Gen<Regression> Regressions = Gen.Select(Gen.Int[2, 6], Gen.ULong, Regression.Random);

    [Fact]
    public void A_linear_fit_solves_the_normal_equations() =>
        Regressions.Holds(regression => AssertFinds(regression.Solution(), regression, WideBox(regression.Size)));

    [Theory]
    [InlineData(0.5, Far)]
    [InlineData(-Far, -0.5)]
    [InlineData(0.7, 0.7)]
    public void A_coefficient_kept_from_its_best_value_rests_on_the_bound_and_the_others_adjust(
        double lowerOffset,
        double upperOffset
    )
    {
        Regressions.Holds(FitsWithinBounds);

        void FitsWithinBounds(Regression regression)
        {
            var unbounded = regression.Solution()[0];
            var box = WideBox(regression.Size);
            box.Lower[0] = unbounded + lowerOffset;
            box.Upper[0] = unbounded + upperOffset;
            var nearerBound = Math.Clamp(unbounded, box.Lower[0], box.Upper[0]);

            AssertFinds(regression.SolutionWithFirstAt(nearerBound), regression, box);
        }
    }

    [Fact]
    public void The_cross_products_of_a_linear_model_are_those_of_its_design()
    {
        Regressions.Holds(HasDesignCrossProducts);

        static void HasDesignCrossProducts(Regression regression)
        {
            var actual = regression.Solver(WideBox(regression.Size)).CrossProducts(new double[regression.Size]);
            var expected = regression.Design.Transpose() * regression.Design;

            // A difference over a step of 1e-7 keeps about eight digits of each derivative.
            foreach (var (i, j, product) in expected.EnumerateIndexed())
                Close.Absolute(product, actual[i, j], 1e-7 * regression.Design.RowCount);
        }
    }

    [Fact]
    public void A_curve_is_recovered_from_exact_data_and_a_distant_start()
    {
        const int Ages = 12;
        var solver = new LeastSquares(GrowthResiduals, Ages, WideBox(2));

        var fit = solver.Minimise([Math.Log(5), Math.Log(2)]);

        Assert.True(fit.Converged);
        Close.Absolute(Math.Log(120), fit.Point[0], PointTolerance);
        Close.Absolute(Math.Log(0.2), fit.Point[1], PointTolerance);

        static double Length(double asymptote, double rate, int age) => asymptote * (1 - Math.Exp(-rate * age));

        static void GrowthResiduals(ReadOnlySpan<double> logs, Span<double> residuals)
        {
            for (var age = 1; age <= Ages; age++)
                residuals[age - 1] = Length(Math.Exp(logs[0]), Math.Exp(logs[1]), age) - Length(120, 0.2, age);
        }
    }

    [Fact]
    public void A_start_with_no_value_gives_an_infinite_cost_and_does_not_converge()
    {
        var fit = new LeastSquares((_, residuals) => residuals.Fill(double.NaN), 3, WideBox(1)).Minimise([0]);

        Assert.Equal(double.PositiveInfinity, fit.Cost);
        Assert.False(fit.Converged);
    }

    private static Box WideBox(int size) => new([.. Enumerable.Repeat(-Far, size)], [.. Enumerable.Repeat(Far, size)]);

    private static void AssertFinds(double[] expected, Regression regression, Box box)
    {
        var fit = regression.Solver(box).Minimise(new double[regression.Size]);

        Assert.True(fit.Converged);
        Close.Relative(regression.SumOfSquares(expected), fit.Cost, CostTolerance, "cost");
        for (var i = 0; i < expected.Length; i++)
        {
            Assert.InRange(fit.Point[i], box.Lower[i], box.Upper[i]);
            Close.Absolute(expected[i], fit.Point[i], PointTolerance, $"coefficient {i}");
        }
    }

    private sealed record Regression(Matrix<double> Design, Vector<double> Response)
    {
        public int Size => Design.ColumnCount;

        /// <summary>
        /// The columns share a part in each row, so that moving one coefficient moves the others' best values.
        /// </summary>
        public static Regression Random(int size, ulong seed)
        {
            var random = new Seed(seed).Open();
            var design = Matrix<double>.Build.Dense(5 * size + 10, size);
            var response = Vector<double>.Build.Dense(design.RowCount);
            for (var row = 0; row < design.RowCount; row++)
            {
                var shared = random.NextNormal();
                for (var column = 0; column < size; column++)
                    design[row, column] = shared + random.NextNormal();
                response[row] = 3 * shared + random.NextNormal();
            }

            return new Regression(design, response);
        }

        public double[] Solution() => [.. (Design.Transpose() * Design).Solve(Design.Transpose() * Response)];

        /// <summary>Fixing the first coefficient leaves a regression of what remains on the other columns.</summary>
        public double[] SolutionWithFirstAt(double first)
        {
            var others = new Regression(Design.RemoveColumn(0), Response - first * Design.Column(0));
            return [first, .. others.Solution()];
        }

        public double SumOfSquares(double[] coefficients) => Residuals(coefficients).Sum(r => r * r);

        public LeastSquares Solver(Box box) =>
            new((point, residuals) => Residuals([.. point]).CopyTo(residuals), Design.RowCount, box);

        private double[] Residuals(double[] coefficients) =>
            [.. Design * Vector<double>.Build.Dense(coefficients) - Response];
    }
}
