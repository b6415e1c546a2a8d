namespace Pipeline.Plugins.Escapement.Model;

/// <summary>The unknowns that give one year's run its shape, but not its size.</summary>
/// <param name="MeanDay">M_y, the mean day of arrival.</param>
/// <param name="LogSd">ln S_y, where S_y is the standard deviation of the day of arrival.</param>
/// <param name="LogLifeFactor">The log of the true stream life over the stated one. In the paper it is 0.</param>
internal readonly record struct Timing(double MeanDay, double LogSd, double LogLifeFactor = 0);
