// Repairs a DVB transport packet from C++, and shows a failure and a misuse.
#include <corrigo.hpp>
#include <iostream>
#include <numeric>

int main() {
    const auto code = corrigo::reed_solomon::standard("dvb");
    std::vector<uint8_t> packet(code.k()), word(code.n());
    std::iota(packet.begin(), packet.end(), 0x47);

    for (size_t errors : {8, 9}) {
        code.encode(packet, word);
        for (size_t i = 0; i < errors; i++) word[20 * i] ^= 0xff;
        if (const corrigo::corrected count = code.decode(word)) std::cout << *count << " bytes repaired\n";
        else std::cout << errors << " errors: uncorrectable\n";
    }
    try {
        (void)code.decode(packet);
    } catch (const corrigo::error &error) {
        std::cout << "misuse: " << error.what() << '\n';
    }
}
