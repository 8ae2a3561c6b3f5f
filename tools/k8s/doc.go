// Package k8s tests the manifests, the image, the Compose file and installing. It is a module of its own
// to keep the Kubernetes libraries out of the product's.
package k8s
