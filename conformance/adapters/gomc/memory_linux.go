package main

import "syscall"

// addressSpace leaves a heap of about 2 GiB, after what Go's runtime reserves for itself.
const addressSpace = 3 << 30

func capAddressSpace() error {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &limit); err != nil {
		return err
	}
	limit.Cur = min(limit.Cur, addressSpace)
	return syscall.Setrlimit(syscall.RLIMIT_AS, &limit)
}
