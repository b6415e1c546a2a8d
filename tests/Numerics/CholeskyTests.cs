using CsCheck;
using Pipeline.Numerics.LinearAlgebra;
using Pipeline.Numerics.Randomness;

namespace Pipeline.Tests.Numerics;

public class CholeskyTests
{
    /// <summary>Released results depend on this order of operations, so a new MathNet must keep to it.</summary>
    [Fact]
    public void The_factor_has_the_bits_of_the_textbook_recurrence()
    {
        Gen.Select(Gen.Int[1, 20], Gen.ULong, RandomPositiveDefinite).Holds(HasTextbookFactor);

        static void HasTextbookFactor(double[,] matrix)
        {
            var factor = Cholesky.Of(matrix);
            var expected = TextbookFactor(matrix);
            for (var j = 0; j < factor.Size; j++)
            {
                var column = new double[factor.Size];
                column[j] = 1;
                factor.Colour(column);
                Assert.Equal(Enumerable.Range(0, factor.Size).Select(i => expected[i, j]), column);
            }
        }
    }

    [Theory]
    [InlineData(1, 2, 1)]
    [InlineData(1, 1, 1)]
    [InlineData(0, 0, 1)]
    [InlineData(1, double.NaN, 1)]
    [InlineData(double.PositiveInfinity, 0, 1)]
    [InlineData(1, 0, double.PositiveInfinity)]
    public void A_matrix_that_is_not_finite_and_positive_definite_has_no_factor(double a, double b, double c)
    {
        double[,] matrix =
        {
            { a, b },
            { b, c },
        };

        Assert.Null(Cholesky.Of(matrix));
    }

    /// <summary>A lower triangle whose diagonal outweighs the rest of its row and column.</summary>
    private static double[,] RandomPositiveDefinite(int size, ulong seed)
    {
        var random = new Seed(seed).Open();
        var matrix = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
                matrix[i, j] = 2 * random.NextUniform() - 1;
            matrix[i, i] = size + random.NextUniform();
        }

        return matrix;
    }

    private static double[,] TextbookFactor(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i, j];
                for (var k = 0; k < j; k++)
                    rest -= lower[i, k] * lower[j, k];
                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return lower;
    }
}
