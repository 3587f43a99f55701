// Reads and writes PNG files in standard C++. You need not read this to do the exercise.
// It reads 8-bit RGB and RGBA files that are not interlaced, and writes RGBA without compression.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace png {

struct picture {
  size_t width = 0, height = 0;
  // Red, green, blue and alpha for each pixel, row by row from the top.
  std::vector<uint8_t> rgba;
};

namespace detail {

constexpr char signature[] = "\x89PNG\r\n\x1a\n";

inline void require(bool condition, const char *problem = "the PNG file is damaged") {
  if (!condition)
    throw std::runtime_error(problem);
}

// Unpacks a zlib stream (RFC 1950 and 1951) whose unpacked size is known.
class inflater {
public:
  static std::string unpack(const std::string &packed, size_t size) {
    std::string result(size, '\0');
    inflater stream{packed, result};
    stream.take(16); // The zlib header.
    for (bool last = false; !last;) {
      last = stream.take(1);
      stream.read_block(stream.take(2));
    }
    require(stream.written == size);
    return result;
  }

private:
  // A Huffman code: its symbols in the order of their codes, and how many codes have each length.
  struct code {
    int symbols[320], counts[16] = {};

    code(const uint8_t *lengths, int count) {
      for (int length = 1, used = 0; length < 16; ++length)
        for (int symbol = 0; symbol < count; ++symbol)
          if (lengths[symbol] == length) {
            symbols[used++] = symbol;
            ++counts[length];
          }
    }
  };

  const char *in;
  char *out;
  size_t in_size, out_size, bit = 0, written = 0;

  inflater(const std::string &from, std::string &to)
      : in(from.data()), out(to.data()), in_size(from.size()), out_size(to.size()) {}

  unsigned take(int bits) {
    require(bit + bits <= in_size * 8);
    unsigned value = 0;
    for (int i = 0; i < bits; ++i, ++bit)
      value |= (in[bit / 8] >> bit % 8 & 1u) << i;
    return value;
  }

  int take(const code &from) {
    for (int length = 1, rank = 0, skipped = 0;; ++length) {
      require(length < 16);
      rank = rank * 2 + take(1);
      if (rank < from.counts[length])
        return from.symbols[skipped + rank];
      rank -= from.counts[length];
      skipped += from.counts[length];
    }
  }

  void read_block(unsigned kind) {
    require(kind < 3);
    if (kind == 0)
      return read_stored();
    uint8_t lengths[320];
    int literals = 288, distances = 30;
    if (kind == 1) {
      for (int i = 0; i < literals + distances; ++i)
        lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < 288 ? 8 : 5;
    } else {
      literals = 257 + take(5);
      distances = 1 + take(5);
      read_lengths(lengths, literals + distances);
    }
    read_compressed(code{lengths, literals}, code{lengths + literals, distances});
  }

  void read_stored() {
    bit = (bit + 7) / 8 * 8;
    const size_t size = take(16);
    take(16);
    require(bit / 8 + size <= in_size && written + size <= out_size);
    std::memcpy(out + written, in + bit / 8, size);
    bit += size * 8;
    written += size;
  }

  void read_lengths(uint8_t *lengths, int count) {
    const int order[19] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    uint8_t header[19] = {};
    for (int i = 0, given = 4 + take(4); i < given; ++i)
      header[order[i]] = take(3);
    const code lengths_code{header, 19};
    for (int at = 0; at < count;) {
      const int symbol = take(lengths_code);
      const int repeats = symbol < 16 ? 1 : symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
      require(at + repeats <= count && (symbol != 16 || at > 0));
      std::memset(lengths + at, symbol < 16 ? symbol : symbol == 16 ? lengths[at - 1] : 0, repeats);
      at += repeats;
    }
  }

  // Lengths and distances come in bands of `band` symbols, and each band has one more extra bit than the one before.
  size_t take_banded(int symbol, int band) {
    if (symbol < band)
      return symbol;
    const int extra = symbol / band - 1;
    return (size_t(band + symbol % band) << extra) + take(extra);
  }

  void read_compressed(const code &literals, const code &distances) {
    for (int symbol; (symbol = take(literals)) != 256;) {
      require(written < out_size);
      if (symbol < 256) {
        out[written++] = symbol;
        continue;
      }
      const size_t length = symbol == 285 ? 258 : 3 + take_banded(symbol - 257, 4);
      const size_t distance = 1 + take_banded(take(distances), 2);
      require(distance <= written && written + length <= out_size);
      for (size_t end = written + length; written < end; ++written)
        out[written] = out[written - distance];
    }
  }
};

inline int paeth(int left, int up, int corner) {
  const int to_left = std::abs(up - corner), to_up = std::abs(left - corner);
  const int to_corner = std::abs(left + up - 2 * corner);
  return to_left <= to_up && to_left <= to_corner ? left : to_up <= to_corner ? up : corner;
}

// A row holds differences from a prediction, and its filter says which. `above` is null for the first row.
inline void unfilter(int filter, uint8_t *row, const uint8_t *above, size_t size, size_t channels) {
  require(filter <= 4);
  for (size_t i = 0; filter != 0 && i < size; ++i) {
    const int left = i >= channels ? row[i - channels] : 0, up = above ? above[i] : 0;
    const int corner = above && i >= channels ? above[i - channels] : 0;
    row[i] += filter == 1 ? left : filter == 2 ? up : filter == 3 ? (left + up) / 2 : paeth(left, up, corner);
  }
}

inline uint32_t number_at(const uint8_t *at) { return uint32_t(at[0]) << 24 | at[1] << 16 | at[2] << 8 | at[3]; }

inline uint32_t crc32(const std::string &text) {
  uint32_t table[256], crc = ~0u;
  for (uint32_t i = 0; i < 256; ++i) {
    table[i] = i;
    for (int bit = 0; bit < 8; ++bit)
      table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
  }
  for (const char *at = text.data(), *end = at + text.size(); at != end; ++at)
    crc = table[(crc ^ *at) & 0xff] ^ crc >> 8;
  return ~crc;
}

inline uint32_t adler32(const std::string &text) {
  uint32_t low = 1, high = 0;
  for (const char *at = text.data(), *end = at + text.size(); at != end; ++at) {
    low = (low + uint8_t(*at)) % 65521;
    high = (high + low) % 65521;
  }
  return high << 16 | low;
}

inline std::string number(uint32_t value) {
  return {char(value >> 24), char(value >> 16), char(value >> 8), char(value)};
}

// A zlib stream of blocks that are stored as they are.
inline std::string store(const std::string &data) {
  std::string stream = "\x78\x01";
  for (size_t at = 0; at < data.size(); at += 0xffff) {
    const size_t size = std::min<size_t>(0xffff, data.size() - at);
    stream += {char(at + size == data.size()), char(size), char(size >> 8), char(~size), char(~size >> 8)};
    stream.append(data, at, size);
  }
  return stream + number(adler32(data));
}

inline std::string chunk(const char *type, const std::string &data) {
  return number(data.size()) + type + data + number(crc32(type + data));
}

} // namespace detail

inline picture read(const std::string &path) {
  using namespace detail;
  std::ifstream file{path, std::ios::binary | std::ios::ate};
  if (!file)
    throw std::runtime_error("cannot open " + path + ": run the program in the folder that holds it");
  std::string text(static_cast<size_t>(file.tellg()), '\0');
  file.seekg(0).read(text.data(), text.size());
  require(text.size() >= 33 && text.compare(0, 8, signature) == 0, "this is not a PNG file");

  const uint8_t *data = reinterpret_cast<const uint8_t *>(text.data());
  const size_t width = number_at(data + 16), height = number_at(data + 20), channels = data[25] == 6 ? 4 : 3;
  require(data[24] == 8 && (data[25] == 2 || data[25] == 6) && data[28] == 0,
          "only 8-bit RGB and RGBA pictures that are not interlaced can be read");
  require(width > 0 && height > 0 && width <= 16384 && height <= 16384, "a picture's sides must be 1 to 16384 pixels");

  std::string packed;
  for (size_t at = 8; at + 12 <= text.size(); at += 12 + number_at(data + at)) {
    require(number_at(data + at) <= text.size() - at - 12);
    if (text.compare(at + 4, 4, "IDAT") == 0)
      packed.append(text, at + 8, number_at(data + at));
  }

  const size_t stride = 1 + width * channels;
  std::string rows = inflater::unpack(packed, height * stride);
  picture result{width, height, std::vector<uint8_t>(width * height * 4, 0xff)};
  for (size_t y = 0; y < height; ++y) {
    uint8_t *row = reinterpret_cast<uint8_t *>(&rows[y * stride + 1]), *to = &result.rgba[y * width * 4];
    unfilter(row[-1], row, y > 0 ? row - stride : nullptr, stride - 1, channels);
    for (size_t x = 0; x < width; ++x)
      std::memcpy(to + x * 4, row + x * channels, channels);
  }
  return result;
}

inline void write(const std::string &path, const picture &image) {
  using namespace detail;
  std::string rows;
  for (size_t y = 0; y < image.height; ++y) {
    rows += '\0'; // No filter.
    rows.append(reinterpret_cast<const char *>(&image.rgba[y * image.width * 4]), image.width * 4);
  }
  const std::string header = number(image.width) + number(image.height) + std::string{8, 6, 0, 0, 0};
  std::ofstream file{path, std::ios::binary};
  file << signature << chunk("IHDR", header) << chunk("IDAT", store(rows)) << chunk("IEND", "") << std::flush;
  if (!file)
    throw std::runtime_error("cannot write " + path);
}

} // namespace png
