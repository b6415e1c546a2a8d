namespace Pipeline.Tests.Platforms;

public sealed class SmallFormTests
{
    /// <summary>This needs no Wine, so whoever adds a starter is told at once.</summary>
    [Theory]
    [MemberData(nameof(Examples.Starters), MemberType = typeof(Examples))]
    public void Every_starter_has_a_small_form(string starter) => Assert.NotEmpty(Examples.Quick(starter));
}
