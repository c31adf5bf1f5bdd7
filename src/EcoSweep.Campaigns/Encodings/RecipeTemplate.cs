using System.Buffers.Binary;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>
/// A recipe that has been read and checked. Most others of a large design differ from it in a few numbers alone.
/// </summary>
internal sealed class RecipeTemplate(Recipe recipe, Scenario scenario, List<(string Name, int Offset)> freeNumbers)
{
    /// <returns>
    /// The scenario of another recipe; null unless that differs only in free numbers that are within their ranges.
    /// </returns>
    public Scenario? Adapt(Recipe other)
    {
        ReadOnlySpan<byte> own = recipe.Body, body = other.Body;
        if (body.Length != own.Length || !HasAttachmentsOf(other))
        {
            return null;
        }

        var (adapted, compared) = (scenario, 0);
        foreach (var (name, offset) in freeNumbers)
        {
            var amount = BinaryPrimitives.ReadDoubleLittleEndian(body[offset..]);
            if (!body[compared..offset].SequenceEqual(own[compared..offset])
                || !scenario.Model.FindParameter(name)!.Range.Contains(amount))
            {
                return null;
            }

            compared = offset + sizeof(double);
            adapted = adapted.WithNumber(name, amount);
        }

        return body[compared..].SequenceEqual(own[compared..]) ? adapted : null;
    }

    private bool HasAttachmentsOf(Recipe other)
    {
        var areSame = other.Attachments.Count == recipe.Attachments.Count;
        for (var at = 0; areSame && at < other.Attachments.Count; at++)
        {
            areSame = other.Attachments[at].Hash == recipe.Attachments[at].Hash;
        }

        return areSame;
    }
}
