//go:build !linux

package main

// capAddressSpace does nothing: other systems lack the limit, or do not all enforce it.
func capAddressSpace() error { return nil }
