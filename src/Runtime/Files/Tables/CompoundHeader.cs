using System.Buffers.Binary;

namespace AlcLang.Runtime.Files;

/// <summary>The header of the container of an <c>.xls</c> file, as MS-CFB lays it out. The reader sets memory aside on its word.</summary>
internal static class CompoundHeader
{
    private const int SectorShiftAt = 30;
    private const int MiniSectorShiftAt = 32;
    private const int FirstDifatSectorAt = 68;
    private const int DifatSectorCountAt = 72;
    private const uint EndOfChain = 0xFFFFFFFE;

    // Sectors have 512 or 4,096 bytes.
    private const int LargestShift = 12;

    /// <summary>False if its sizes cannot be those of this file. Any other kind of file passes.</summary>
    public static bool IsPlausible(ReadOnlySpan<byte> file)
    {
        if (file is not [0xD0, 0xCF, ..])
            return true;
        if (file.Length < DifatSectorCountAt + sizeof(uint))
            return false;

        int shift = BinaryPrimitives.ReadUInt16LittleEndian(file[SectorShiftAt..]);
        int miniShift = BinaryPrimitives.ReadUInt16LittleEndian(file[MiniSectorShiftAt..]);
        bool hasDifat = BinaryPrimitives.ReadUInt32LittleEndian(file[FirstDifatSectorAt..]) != EndOfChain;
        long difatSectors = hasDifat ? BinaryPrimitives.ReadUInt32LittleEndian(file[DifatSectorCountAt..]) : 0;
        return shift <= LargestShift && miniShift <= shift && difatSectors << shift <= file.Length;
    }
}
