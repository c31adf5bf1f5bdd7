using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tests;

internal static class Recipes
{
    /// <summary>All that travels of a recipe, in order.</summary>
    public static byte[][] Bytes(this Recipe recipe) => [recipe.Body, .. recipe.Attachments.Select(attachment => attachment.Bytes)];
}
