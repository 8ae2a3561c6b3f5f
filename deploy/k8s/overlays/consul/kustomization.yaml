apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ndnemu

resources:
  - ../../base

components:
  - ../../components/consul
