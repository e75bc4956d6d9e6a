// Reads k data shards from standard input, and writes the parity shards that klauspost/reedsolomon makes.
package main

import (
	"io"
	"os"
	"strconv"

	"github.com/klauspost/reedsolomon"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	k, parity := must(strconv.Atoi(os.Args[1])), must(strconv.Atoi(os.Args[2]))
	input := must(io.ReadAll(os.Stdin))
	length, shards := len(input)/k, make([][]byte, k+parity)
	input = append(input, make([]byte, parity*length)...)
	for i := range shards {
		shards[i] = input[i*length : (i+1)*length]
	}
	must(0, must(reedsolomon.New(k, parity)).Encode(shards))
	must(os.Stdout.Write(input[k*length:]))
}
