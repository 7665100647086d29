import hashlib
import random

import pytest

import xmdd
from examples.aes import AES
from tests.frontend.programs.ciphers import ascon_encrypt, ascon_hash, md5, sha256


def aes(key, block):
    return AES(key).encrypt(block)


def count(length):
    return bytes(range(length))


VECTORS = {
    "AES-128, FIPS 197 appendix C.1": (
        aes,
        {"key": count(16), "block": bytes.fromhex("00112233445566778899aabbccddeeff")},
        "69c4e0d86a7b0430d8cdb78070b4c55a",
    ),
    "SHA-256, FIPS 180-2 appendix B.1": (
        sha256,
        {"message": b"abc"},
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    ),
    "SHA-256, FIPS 180-2 appendix B.2": (
        sha256,
        {"message": b"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq"},
        "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1",
    ),
    "MD5, RFC 1321 appendix A.5": (
        md5,
        {"message": b"message digest"},
        "f96b697d7cb7938d525a2f31aaf161d0",
    ),
    "Ascon-128 v1.2, LWC_AEAD_KAT_128_128 count 571": (
        ascon_encrypt,
        {"key": count(16), "nonce": count(16), "associated": count(9), "plaintext": count(17)},
        "3225026599bcd4fcc460181575fa9d145be9c8d3517d972af3cea382275cd02046",
    ),
    "Ascon-Hash v1.2, LWC_HASH_KAT_256 count 2": (
        ascon_hash,
        {"message": count(1)},
        "8dd446ada58a7740ecf56eb638ef775f7d5c0fd5f0c2bbbdfdec29609d3c43a2",
    ),
}
each_vector = pytest.mark.parametrize(
    ("function", "arguments", "published"), VECTORS.values(), ids=list(VECTORS)
)


@each_vector
def test_a_reference_gives_its_published_vector(function, arguments, published):
    assert function(**arguments).hex() == published


@pytest.mark.parametrize("function", [sha256, md5])
def test_a_reference_hash_pads_every_length_as_hashlib_does(function):
    for length in range(130):
        assert function(count(length)) == hashlib.new(function.__name__, count(length)).digest()


@pytest.mark.slow
@each_vector
def test_the_model_of_a_reference_gives_its_published_vector(function, arguments, published):
    widths = {name: xmdd.Bytes(len(value)) for name, value in arguments.items()}
    model = xmdd.from_program(function, widths, examples=[arguments])

    def run(values):
        return model.decode_outputs(model.evaluate(model.encode(**values)))

    assert run(arguments) == bytes.fromhex(published)
    # The tracer was shown the vector, so try an input that it has not seen.
    rng = random.Random(0)
    unseen = {name: rng.randbytes(len(value)) for name, value in arguments.items()}
    assert run(unseen) == function(**unseen)
