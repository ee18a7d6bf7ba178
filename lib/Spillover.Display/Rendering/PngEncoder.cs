using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Spillover.Display;

/// <summary>Writes a canvas as a PNG with a palette, which is about a third the size of a true-colour one.</summary>
internal static class PngEncoder
{
    private const int PaletteSize = 256;

    /// <summary>The CRC-32 polynomial, with its bits reversed.</summary>
    private const uint Polynomial = 0xEDB88320;

    public static byte[] Encode(Canvas canvas)
    {
        var counts = CountColours(canvas.Pixels);
        var commonestFirst = counts.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key);
        var palette = ChoosePalette([.. commonestFirst.Select(pair => new Rgb(pair.Key))]);
        var indices = counts.Keys.ToDictionary(colour => colour, colour => (byte)Nearest(palette, new(colour)).Index);

        // Each row starts with a zero, which says that it is not filtered.
        var rows = new byte[(canvas.Width + 1) * canvas.Height];
        var colour = -1;
        byte index = 0;
        for (var (y, pixel) = (0, 0); y < canvas.Height; y++)
        {
            for (var x = 0; x < canvas.Width; x++, pixel++)
            {
                if (canvas.Pixels[pixel].Value != colour)
                {
                    colour = canvas.Pixels[pixel].Value;
                    index = indices[colour];
                }

                rows[pixel + y + 1] = index;
            }
        }

        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            zlib.Write(rows);
        }

        const byte BitDepth = 8, Indexed = 3;
        byte[] size = [.. BigEndian((uint)canvas.Width), .. BigEndian((uint)canvas.Height)];
        return
        [
            0x89, .. "PNG\r\n\x1A\n"u8,
            .. Chunk([.. "IHDR"u8, .. size, BitDepth, Indexed, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette.SelectMany(entry => BigEndian((uint)entry.Value)[1..])]),
            .. Chunk([.. "IDAT"u8, .. compressed.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static Dictionary<int, int> CountColours(Rgb[] pixels)
    {
        var counts = new Dictionary<int, int>();
        for (var rest = MemoryMarshal.Cast<Rgb, int>(pixels.AsSpan()); !rest.IsEmpty;)
        {
            var run = rest.IndexOfAnyExcept(rest[0]) is var end and >= 0 ? end : rest.Length;
            CollectionsMarshal.GetValueRefOrAddDefault(counts, rest[0], out _) += run;
            rest = rest[run..];
        }

        return counts;
    }

    /// <summary>
    /// The commonest colours exactly, since they fill areas, and then a spread of the rest, which are soft edges.
    /// </summary>
    private static List<Rgb> ChoosePalette(Rgb[] commonestFirst)
    {
        for (var spacing = 0; ; spacing = 2 * spacing + 32)
        {
            List<Rgb> palette = [.. commonestFirst.Take(PaletteSize / 2)];
            foreach (var colour in commonestFirst.TakeWhile(_ => palette.Count <= PaletteSize))
            {
                if (Nearest(palette, colour).Distance > spacing)
                {
                    palette.Add(colour);
                }
            }

            if (palette.Count <= PaletteSize)
            {
                return palette;
            }
        }
    }

    private static (int Index, int Distance) Nearest(List<Rgb> palette, Rgb colour)
    {
        var best = (Index: 0, Distance: int.MaxValue);
        for (var index = 0; index < palette.Count; index++)
        {
            var distance = palette[index].DistanceSquared(colour);
            if (distance < best.Distance)
            {
                best = (index, distance);
            }
        }

        return best;
    }

    private static byte[] Chunk(byte[] nameAndData)
    {
        var crc = uint.MaxValue;
        foreach (var octet in nameAndData)
        {
            crc ^= octet;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }
        }

        return [.. BigEndian((uint)nameAndData.Length - 4), .. nameAndData, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
