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
        var runs = Runs(canvas);
        var counts = runs.AggregateBy(run => run.Colour, 0, (count, run) => count + run.Length);
        var colours = counts.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key)
            .Select(pair => new Rgb(pair.Key)).ToArray();
        var palette = ChoosePalette(colours);
        var indices = colours.ToDictionary(colour => colour.Value, colour => (byte)Nearest(palette, colour).Index);

        // Each row starts with a zero, which says that it is not filtered.
        var rows = new byte[(canvas.Width + 1) * canvas.Height];
        foreach (var (colour, row, column, length) in runs)
        {
            rows.AsSpan(row * (canvas.Width + 1) + 1 + column, length).Fill(indices[colour]);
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

    /// <summary>The stretches of one colour in each row, which are far fewer than the pixels.</summary>
    private static List<Run> Runs(Canvas canvas)
    {
        var runs = new List<Run>();
        for (var row = 0; row < canvas.Height; row++)
        {
            var rest = MemoryMarshal.Cast<Rgb, int>(canvas.Pixels.AsSpan(row * canvas.Width, canvas.Width));
            while (!rest.IsEmpty)
            {
                var length = rest.IndexOfAnyExcept(rest[0]) is var end and >= 0 ? end : rest.Length;
                runs.Add(new(rest[0], row, canvas.Width - rest.Length, length));
                rest = rest[length..];
            }
        }

        return runs;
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

    private readonly record struct Run(int Colour, int Row, int Column, int Length);
}
